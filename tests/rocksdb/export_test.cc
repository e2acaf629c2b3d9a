// What `export` writes. RocksExport.ProgramsAgreeWithReplays builds and runs a sample.
#include "tests/rocksdb/commands.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using RocksExport = RocksCommands;

TEST_F(RocksExport, HasTheOptionsInForceAndNoSupportThatItDoesNotUse) {
  save("t.trace", "set compaction_style=universal\nput a\n");
  const std::string code = output_of({"export", "t.trace"}, 0);
  for (const char* part :
       {"compaction_style=kCompactionStyleUniversal;", "max_write_buffer_number=100000;",
        R"(db->Put(WriteOptions(), db["default"], "a", "v1"))"}) {
    EXPECT_THAT(code, testing::HasSubstr(part));
  }
  EXPECT_THAT(code, testing::Not(testing::HasSubstr("BackupEngine")));
}

TEST_F(RocksExport, SaysWhenAFailureIsBeyondRealFiles) {
  save("t.trace",
       "crash power-loss tear=1 reorder=all\n"
       "put a\nsecondary\nput a\nflush\nsecondary\n");
  EXPECT_THAT(output_of({"export", "t.trace"}, 2), testing::HasSubstr("is beyond real files"));
}

TEST_F(RocksExport, SaysWhatItWritesNoProgramFor) {
  for (const char* trace : {"set timestamps=true\nput a\n", "put a\ncorrupt wal\n"}) {
    save("t.trace", trace);
    EXPECT_THAT(output_of({"export", "t.trace"}, 2), testing::HasSubstr("beyond what a program"));
  }
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
