// RocksDB has no planted bugs, so each property is shown to fail by changing files behind its back.
#include <gtest/gtest.h>
#include <rocksdb/env.h>

#include "properties/rocksdb/subject.h"
#include "properties/rocksdb/target/files.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/run.h"
#include "tests/rocksdb/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

class RocksProperties : public testing::Test {
 protected:
  void apply(const std::string& events) {
    const Trace trace = parse_trace(events, "test", {&subject_, 1});
    if (!run_) run_ = std::make_unique<Execution>(subject_, trace, true);
    for (const Event& event : trace.events) run_->apply(event);
  }

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): tampering is the point
  rocksdb::Env& env() { return *const_cast<Disk*>(run_->world().disk())->env(); }

  std::string last_file(const std::string& directory, std::string_view suffix) {
    std::string path;
    for (const std::string& name : names_in(env(), directory)) {
      if (name.ends_with(suffix)) path = name;
    }
    return directory + "/" + path;
  }

  void remove_last(const std::string& directory, std::string_view suffix) {
    ASSERT_TRUE(env().DeleteFile(last_file(directory, suffix)).ok());
  }

  // Returns the story.
  std::string expect_broken(const std::string& events, std::string_view property,
                            std::string_view phrase) {
    EXPECT_FALSE(run_->failure());
    apply(events);
    const Failure failure = run_->failure().value_or(Failure{});
    EXPECT_EQ(failure.property, property);
    EXPECT_NE(failure.message.find(phrase), std::string::npos) << failure.message;
    return testing::PrintToString(failure.story);
  }

  Subject subject_ = subject();
  std::unique_ptr<Execution> run_;
};

TEST_F(RocksProperties, ALostWalBreaksRecovers) {
  apply("put a\nput b sync=yes");
  remove_last("/db", ".log");
  const std::string story = expect_broken("crash", "recovers", "loses a key: a");
  EXPECT_NE(story.find("Event 1 (`put a`)"), std::string::npos) << story;
}

TEST_F(RocksProperties, ALostWalBreaksFollowerMatches) {
  apply("put a");
  remove_last("/db", ".log");
  expect_broken("secondary", "follower-matches", "in a new secondary loses a key: a");
}

TEST_F(RocksProperties, AMissingTableBreaksNoReferencedReclaim) {
  apply("put a\nflush\nput b");
  remove_last("/db", ".sst");
  expect_broken("flush", "no-referenced-reclaim", "a live file is deleted");
}

// No tampering makes RocksDB compact for ever, so this takes a bug that every release has.
TEST_F(RocksProperties, AnEndlessCompactionBreaksCompactionEnds) {
  const std::string path =
      RECLAIMSIM_SOURCE_DIR "/findings/rocksdb/split-key-compacts-for-ever.trace";
  const Outcome outcome = replay(subject_, parse_trace(text_of(path), path, {&subject_, 1}));
  EXPECT_EQ(outcome.failure.value_or(Failure{}).property, "compaction-ends");
}

TEST_F(RocksProperties, AStrayTableBreaksNoLeak) {
  apply("put a");
  ASSERT_TRUE(WriteStringToFile(&env(), "stray", "/db/000999.sst").ok());
  expect_broken("settle", "no-leak", "000999.sst");
}

TEST_F(RocksProperties, AFileLeftOpenBreaksNoLeak) {
  apply("put a");
  std::unique_ptr<rocksdb::SequentialFile> file;
  ASSERT_TRUE(env().NewSequentialFile("/db/CURRENT", &file, {}).ok());
  expect_broken("reopen", "no-leak", "still open");
}

TEST_F(RocksProperties, AHeapOfTemporaryFilesBreaksNoLeak) {
  apply("put a");
  for (const std::string name : {"a", "b", "c", "d", "e"}) {
    ASSERT_TRUE(WriteStringToFile(&env(), "", "/db/" + name + ".dbtmp").ok());
  }
  expect_broken("reopen", "no-leak", "files pile up");
}

TEST_F(RocksProperties, ACopyThatLacksAWriteBreaksDetectsCorruption) {
  apply("put a\nflush\nput b");
  remove_last("/db", ".log");
  expect_broken("corrupt table byte=3", "detects-corruption", "loses a key: b");
}

TEST_F(RocksProperties, AMissingTableBreaksCheckpointHolds) {
  apply("put a\ncheckpoint c1");
  remove_last("/checkpoint-2", ".sst");
  expect_broken("settle", "checkpoint-holds", "checkpoint c1 does not open");
}

TEST_F(RocksProperties, AMissingTableBreaksBackupRestores) {
  apply("put a\nbackup flush=yes");
  remove_last("/backups/shared_checksum", ".sst");
  expect_broken("restore", "backup-restores", "fails for backup 1");
}

TEST_F(RocksProperties, AnErrorOnAHealthyDiskBreaksSucceeds) {
  apply("put a");
  ASSERT_TRUE(env().CreateDir("/checkpoint-2").ok());
  expect_broken("checkpoint c1", "succeeds", "CreateCheckpoint fails on a healthy disk");
}

TEST_F(RocksProperties, ASwappedTableBreaksReadMatchesModelAndTheStoryNamesTheStep) {
  apply("create-family f\ningest a family=f\nexport x1 family=f\ndrop-family f");
  apply("create-family g\ningest a family=g\nexport x2 family=g");
  ASSERT_TRUE(
      env().RenameFile(last_file("/export-7", ".sst"), last_file("/export-3", ".sst")).ok());
  const std::string story = expect_broken("import x1 f", "read-matches-model",
                                          R"(f/a reads as "v6", and should be "v2")");
  EXPECT_NE(story.find("The damage is done by event 8 (`import x1 f`)"), std::string::npos)
      << story;
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
