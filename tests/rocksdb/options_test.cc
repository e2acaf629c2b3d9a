#include <rocksdb/db.h>
#include <rocksdb/utilities/options_util.h>

#include "properties/rocksdb/target/config.h"
#include "reclaimsim/native.h"
#include "reclaimsim/rocksdb_options.h"
#include "sim/trace/grammar.h"
#include "tests/rocksdb/commands.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Key;
using testing::Not;

class RocksOptions : public RocksCommands {
 protected:
  [[nodiscard]] Values settings_of(const std::string& lines) const {
    return parse_trace(lines, "t.trace", {&real_, 1}).settings;
  }

  [[nodiscard]] Configuration configuration(const Values& on_top = {}) const {
    return real_.native->read_options(text_of("OPTIONS"), "OPTIONS", on_top);
  }

  // Of a seed that ends before it can meet a bug.
  [[nodiscard]] Trace seed_trace(int seed, Arguments arguments = {}) const {
    std::filesystem::remove("seed.trace");
    arguments.insert(arguments.begin(),
                     {"run", "--options-file", "OPTIONS", "--seed", std::to_string(seed),
                      "--events", "1", "--save-trace", "seed.trace"});
    output_of(arguments, 0);
    return parse_trace(text_of("seed.trace"), "seed.trace", {&real_, 1});
  }

  rocksdb::Options in_force(const Values& settings, std::string_view family = "default") {
    return Config(make_setup(real_, {.subject = {}, .settings = settings}).settings)
        .of(family)
        .options(disk_);
  }

 private:
  Disk disk_;
};

TEST_F(RocksOptions, RocksDBsOwnSpellingsBecomeTheSettingsThatFindingsName) {
  EXPECT_EQ(settings_of("set compaction_style=kCompactionStyleUniversal WAL_ttl_seconds=3600\n"
                        "set enable_pipelined_write=TRUE prefix_extractor=rocksdb.FixedPrefix.1\n"
                        "set compaction_options_universal='{incremental=true;size_ratio=7}'\n"
                        "set target_file_size_base=64M memtable_factory=VectorRepFactory"),
            settings_of("set compaction_style=universal wal_ttl_seconds=3600 write_path=pipelined\n"
                        "set prefix_extractor=fixed-1 universal_incremental=true memtable=vector\n"
                        "set compaction_options_universal.size_ratio=7\n"
                        "set target_file_size_base=67108864"));
}

TEST_F(RocksOptions, AnyLegalValueReachesRocksDB) {
  const Values settings = settings_of("set num_levels=5 bytes_per_sync=1M f.num_levels=6");
  EXPECT_EQ(in_force(settings).num_levels, 5);
  EXPECT_EQ(in_force(settings).bytes_per_sync, 1 << 20);
  EXPECT_EQ(in_force(settings, "f").num_levels, 6);
  EXPECT_EQ(in_force(settings, "g").num_levels, 5);
}

TEST_F(RocksOptions, BadSettingsAreRefusedByName) {
  for (const auto& [setting, complaint] :
       {std::pair("num_levels=5x", "num_levels is a whole number"),
        {"compaction_style=levle", "short names are level, universal, fifo"},
        {"num_level=3", "did you mean 'num_levels'"},
        {"f.max_open_files=9", "the same for all column families"},
        {"use_fsync=maybe", "true or false"}}) {
    EXPECT_THAT(output_of({"run", "--check", "--set", setting}, 2), HasSubstr(complaint));
  }
}

TEST_F(RocksOptions, AFileThatRocksDBWroteComesBackInForceWithAllItsFamilies) {
  rocksdb::Options written;
  written.create_if_missing = true;
  written.max_open_files = 123;
  written.max_write_buffer_number = 5;
  written.compression_per_level = {rocksdb::kNoCompression, rocksdb::kSnappyCompression};
  std::unique_ptr<rocksdb::DB> db;
  ASSERT_TRUE(open_rocksdb(written, "db", db).ok());
  for (const int levels : {3, 4, 5, 6}) {
    rocksdb::ColumnFamilyHandle* handle = nullptr;
    written.num_levels = levels;
    ASSERT_TRUE(db->CreateColumnFamily(written, "with " + std::to_string(levels), &handle).ok());
    db->DestroyColumnFamilyHandle(handle);
  }
  std::string name;
  ASSERT_TRUE(rocksdb::GetLatestOptionsFileName("db", rocksdb::Env::Default(), &name).ok());
  std::filesystem::copy("db/" + name, "OPTIONS");

  std::multiset<int> levels;
  for (const Values& variant : configuration().variants) {
    for (const char* family : {"default", "f", "g"}) {
      const rocksdb::Options options = in_force(variant, family);
      levels.insert(options.num_levels);
      EXPECT_EQ(options.max_write_buffer_number, 5);
      EXPECT_EQ(options.compression_per_level, written.compression_per_level);
    }
    EXPECT_EQ(in_force(variant).max_open_files, 123);
  }
  EXPECT_EQ(levels, (std::multiset{3, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 7}));
}

TEST_F(RocksOptions, SeedsKeepTheFilesOptionsAndSetGoesOnTop) {
  save_options("enable_pipelined_write=true\nmax_open_files=77", "num_levels=5");
  std::set<std::string> sizes;
  for (int seed = 1; seed <= 12; ++seed) {
    Values settings = seed_trace(seed, {"--set", "num_levels=6"}).settings;
    EXPECT_EQ(settings["write_path"], "pipelined");
    EXPECT_EQ(settings["max_open_files"], "77");
    EXPECT_EQ(settings["num_levels"], "6");
    for (const char* name : {"compaction_style", "block_size", "row_cache", "transactions"}) {
      EXPECT_THAT(settings, Not(Contains(Key(name))));
    }
    sizes.insert(settings["target_file_size_base"]);
  }
  EXPECT_GT(sizes.size(), 1);
  EXPECT_EQ(configuration({{"enable_pipelined_write", "false"}}).variants[0]["write_path"],
            "plain");
}

TEST_F(RocksOptions, TheReportListsWhatIsScaledUnknownOrNotHonoured) {
  save_options("from_the_future=1",
               "comparator=my.Order\nmerge_operator=MySum\nprefix_extractor=rocksdb.FixedPrefix.8");
  const std::string unchecked =
      json_of({"run", "--options-file", "OPTIONS", "--seed", "1", "--events", "1"}, 0)["unchecked"]
          .dump();
  EXPECT_THAT(unchecked, AllOf(HasSubstr("from_the_future"), HasSubstr("comparator=my.Order"),
                               HasSubstr("merge_operator=MySum"), HasSubstr("fixed:8"),
                               HasSubstr("target_file_size_base")));
}

TEST_F(RocksOptions, AFileAsPeopleSaveItReadsLikeACleanOne) {
  save_options("atomic_flush=true", "num_levels=5");
  const Trace clean = seed_trace(1);
  const std::string messy =
      "[dboptions] # ours\r\n\r\n\tAtomic_Flush = TRUE \r\nnew_in_12={a=1;}\r\n"
      "[CFOptions \"default\"]\r\n  num_levels=5";
  std::string wide = "\xff\xfe";
  for (const char letter : messy) wide += {letter, '\0'};
  for (const std::string& text : {"\xef\xbb\xbf" + messy, wide}) {
    save("OPTIONS", text);
    EXPECT_EQ(seed_trace(1), clean);
  }
}

TEST_F(RocksOptions, AValueOfALaterReleaseIsLeftOutAndListed) {
  save_options("",
               "[TableOptions/BlockBasedTable \"default\"]\nformat_version=9\nchecksum=kNew\n"
               "[Version]\nrocksdb_version=99.0.0");
  EXPECT_THAT(configuration().remarks[0],
              AllOf(HasSubstr("format_version=9"), HasSubstr("checksum=kNew")));
}

TEST_F(RocksOptions, ABrokenFileIsRefusedWithItsLine) {
  for (const auto& [line, complaint] :
       {std::pair("num_levels", "expected NAME=VALUE"),
        {"num_levels=many", "num_levels is a whole number"},
        {"compression=kTight", "RocksDB refuses compression=kTight"},
        {"compression_opts={level=1;", "the braces"},
        {"max_open_files=1", "max_open_files belongs in [DBOptions]"},
        {"[CFOptions \"default\"]", "the section is there twice"},
        {"[CFOptions \"x\"", "the section's closing ]"},
        {"[TableOptions/BlockBasedTable \"x\"]", "no section [CFOptions \"x\"]"}}) {
    save_options("", line);
    EXPECT_THAT(output_of({"run", "--check", "--options-file", "OPTIONS"}, 2),
                HasSubstr(std::string("OPTIONS:4: ") + complaint));
  }
  save("OPTIONS", "");
  EXPECT_THAT(output_of({"run", "--options-file", "OPTIONS"}, 2),
              HasSubstr("OPTIONS:1: the file ends"));
}

TEST_F(RocksOptions, ReplayTakesTheFilesOptionsAndGivesNoAllClear) {
  save_options("enable_pipelined_write=true");
  const Arguments replay = {"replay", finding("pipelined-write-loses-prepare"), "--options-file",
                            "OPTIONS"};
  output_of(replay, 1);
  save_options("");
  EXPECT_THAT(output_of(replay, 0), HasSubstr("a pass does not show"));
}

TEST_F(RocksOptions, AFindingIsKnownWhereOneFamilyHasItsTrigger) {
  save("t.trace",
       "set families=2 f.memtable=vector\niterator i family=f\nseek i\nput a family=f\nrefresh "
       "i\nseek i");
  output_of({"replay", "t.trace"}, 1);
  output_of({"replay", "t.trace", "--known", finding("refresh-misses-vector-writes")}, 0);
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
