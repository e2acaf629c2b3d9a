#include <gtest/gtest.h>

#include <list>
#include <set>

#include "properties/rocksdb/subject.h"
#include "reclaimsim/run.h"
#include "sim/core/unchecked.h"
#include "tests/rocksdb/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

TEST(RocksSubject, NamesTheRelease) { EXPECT_TRUE(subject().system.starts_with("RocksDB ")); }

TEST(RocksSubject, OpensWithEveryValueOfEverySetting) {
  const Subject real = subject();
  for (const SettingSpec& setting : real.settings) {
    for (const std::string& value : setting.field.choices) {
      if (value == setting.default_value) continue;
      const Outcome outcome = replay(real, {.subject = real.name,
                                            .settings = {{setting.field.name, value}},
                                            .events = {{"put", {"a"}}, {"flush"}}});
      EXPECT_FALSE(outcome.failure) << setting.field.name << "=" << value;
    }
  }
}

TEST(RocksSubject, ScenariosUseEveryEventAndReachEveryProbe) {
  const Subject real = subject();
  std::set<std::string> words;
  Counts probes;
  for (const auto& file : traces_in("scenarios/rocksdb")) {
    Outcome outcome = replay(real, parse_trace(text_of(file), file.string(), {&real, 1}));
    EXPECT_FALSE(outcome.failure) << file;
    for (const Event& event : outcome.trace.events) words.insert(event.word);
    for (const auto& [name, count] : outcome.probes) probes[name] += count;
  }
  for (const EventSpec& spec : real.events) EXPECT_TRUE(words.contains(spec.word)) << spec.word;
  for (const std::string& name : real.probes) EXPECT_GT(probes[name], 0) << name;
}

TEST(RocksSubject, SaysSoOnceAStoreIsTooLargeToReadAfterEachEvent) {
  const auto unchecked_with = [](int keys) {
    Event batch{"batch"};
    for (int key = 0; key < keys; ++key) batch.arguments.push_back("k" + std::to_string(key));
    const UncheckedListener listener;
    EXPECT_FALSE(replay(subject(), {.subject = "rocksdb", .events = {batch, {"settle"}}}).failure);
    return listener.heard().size();
  };
  EXPECT_EQ(unchecked_with(1000), 0);
  EXPECT_EQ(unchecked_with(1001), 1);
}

TEST(RocksSubject, PicksAmongMarkedFilesTheSameWayWhereverItsObjectsLie) {
  const Subject real = subject();
  const auto file = kRoot / "scenarios/rocksdb/many-marked-files.trace";
  const Trace trace = parse_trace(text_of(file), file.string(), {&real, 1});
  std::list<Execution> runs;  // all alive, so that no two have the same addresses
  for (int count = 0; count < 8; ++count) {
    Execution& run = runs.emplace_back(real, trace);
    for (const Event& event : trace.events) run.apply(event);
    EXPECT_TRUE(run.outcome().digest == runs.front().outcome().digest) << count;
  }
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
