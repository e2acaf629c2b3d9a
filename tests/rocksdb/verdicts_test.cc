#include "tests/rocksdb/commands.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// The findings here fail on every release that has been run.
class RocksVerdicts : public RocksCommands {
 protected:
  [[nodiscard]] std::string verdict(const std::string& name, Arguments arguments = {}) const {
    arguments.insert(arguments.begin(), {"findings", finding(name), "--options-file", "OPTIONS"});
    return json_of(arguments, 0)[0]["verdict"];
  }
};

TEST_F(RocksVerdicts, AnOptionOfAnyFamilyDecides) {
  save_options("");
  EXPECT_EQ(verdict("refresh-misses-vector-writes"), "cannot-apply");
  std::string families;
  for (const char* name : {"a", "b", "c", "d"})
    families += std::string("[CFOptions \"") + name + "\"]\n";
  save_options("allow_concurrent_memtable_write=false",
               families + "memtable_factory=VectorRepFactory");
  EXPECT_EQ(verdict("refresh-misses-vector-writes"), "applies");
  EXPECT_EQ(verdict("refresh-misses-vector-writes", {"--without", "refresh"}), "cannot-apply");
}

TEST_F(RocksVerdicts, TransactionsFollowFromTwoPhaseCommit) {
  save_options("");
  EXPECT_EQ(verdict("transaction-db-refuses-single-delete"), "cannot-apply");
  save_options("allow_2pc=true\nenable_pipelined_write=true");
  EXPECT_EQ(verdict("pipelined-write-loses-prepare"), "applies");
  EXPECT_EQ(verdict("savepoint-hides-later-write"), "unknown");  // the file has no write policy
  EXPECT_EQ(verdict("savepoint-hides-later-write", {"--set", "transactions=write-committed"}),
            "cannot-apply");
}

TEST_F(RocksVerdicts, WhatTheFileDoesNotSettleRulesNothingOut) {
  save_options("WAL_size_limit_MB=10", "compaction_filter=Mine\nenable_blob_files=true");
  for (const char* name : {"row-cache-keeps-failed-read", "restore-skips-archive-sync",
                           "filter-gets-blob-reference"}) {
    EXPECT_NE(verdict(name), "cannot-apply") << name;
  }
  EXPECT_EQ(verdict("row-cache-keeps-failed-read", {"--set", "row_cache=false"}), "cannot-apply");
}

TEST_F(RocksVerdicts, ASizeRulesNothingOut) {
  save_options("", "[CFOptions \"other\"]");
  EXPECT_NE(verdict("rolled-manifest-outruns-wal"), "cannot-apply");
  EXPECT_EQ(verdict("rolled-manifest-outruns-wal", {"--set", "max_manifest_file_size=1073741824"}),
            "unknown");
}

TEST_F(RocksVerdicts, LeavingOutPartOfAnEventDoesNotRuleOutTheRest) {
  save_options("");
  EXPECT_EQ(verdict("secondary-keeps-stale-memtable", {"--without", "secondary during="}),
            "applies");
}

TEST_F(RocksVerdicts, APassRulesOutOnlyWhatNamesAFixThatThisReleaseHas) {
  save_options("");
  const auto with_head = [&](const std::string& head) {
    save("passes.trace", head + "# trigger: put\nsubject rocksdb\nput a\n");
    return json_of({"findings", "passes.trace", "--options-file", "OPTIONS"}, 0)[0]["verdict"];
  };
  EXPECT_EQ(with_head(""), "unknown");
  EXPECT_EQ(with_head("# Status: fixed upstream, by #1.\n# Gone in: 7.0.0.\n"), "cannot-apply");
  EXPECT_EQ(with_head("# Status: fixed upstream, by #1.\n# Gone in: 99.0.0.\n"), "unknown");
  EXPECT_EQ(with_head("# Status: no report found.\n# Gone in: 7.0.0.\n"), "unknown");
}

TEST_F(RocksVerdicts, TheListHasEachHeadAndDataLossFirst) {
  const nlohmann::json list =
      json_of({"findings", finding("last-blob-file-stays"), finding("snapshot-zero-drops-key")}, 0);
  ASSERT_EQ(list.size(), 2);
  EXPECT_EQ(list[0]["name"], "snapshot-zero-drops-key");
  EXPECT_EQ(list[0]["effect"], "data loss");
  EXPECT_EQ(list[0]["summary"],
            "With a snapshot at sequence number 0, a compaction drops an ingested key.");
  EXPECT_EQ(list[0]["conditions"][1], "ingest | import");
  EXPECT_EQ(list[0]["releases"]["9.10.0"], "passes");
  EXPECT_FALSE(list[0].contains("verdict"));
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
