#include "properties/rocksdb/target/steady_picks.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <random>

#include "tests/rocksdb/commands.h"

namespace reclaimsim::rocksdb_subject {

// As RocksDB calls it. The compiler might inline the library's own into a draw.
void refill_as_a_library_does(std::mt19937_64& generator) asm(
    "_ZNSt23mersenne_twister_engineImLm64ELm312ELm156ELm31ELm13043109905998158313ELm29E"
    "Lm6148914691236517205ELm17ELm8202884508482404352ELm37ELm18444473444759240704ELm43E"
    "Lm6364136223846793005EE11_M_gen_randEv");

TEST(SteadyPicks, AGeneratorSeededWithAnAddressPicksTheFirst) {
  make_picks_steady();
  for (std::uint64_t address = 0x7f00'0000'0000; address < 0x7f00'0000'0100; address += 8) {
    std::mt19937_64 generator(address);
    refill_as_a_library_does(generator);
    EXPECT_EQ(std::uniform_int_distribution<std::uint64_t>(0, 99)(generator), 0);
  }
}

TEST(SteadyPicks, AnyOtherGivesTheStandardsNumbers) {
  make_picks_steady();
  std::mt19937_64 generator;
  refill_as_a_library_does(generator);
  generator.discard(9999);
  EXPECT_EQ(generator(), 9981545732273789042U);
}

using SteadyFamilies = RocksCommands;

TEST_F(SteadyFamilies, SeedsWithAnAtomicFlushRepeatThemselves) {
  run_command({&real_, 1}, {"run", "--set", "atomic_flush=true", "--set", "families=3", "--set",
                            "transactions=none", "--seeds", "1..20", "--rerun-every", "1",
                            "--keep-going", "--shrink-time", "0", "--json", "report.json"});
  const nlohmann::json report = nlohmann::json::parse(text_of("report.json"));
  EXPECT_EQ(report["errors"].size(), 0) << report["errors"];
}

}  // namespace reclaimsim::rocksdb_subject
