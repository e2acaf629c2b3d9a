// The server's files on a real disk: its own, and those that `replay --keep` writes out.
#include <cstdio>
#include <fstream>

#include "properties/om/checks/checks.h"
#include "properties/om/checks/reading.h"
#include "tests/om/scratch_directory.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

TEST(OmRealDirectory, TheServerRunsWithTheDefaultEnvAndIsClosedAndReopened) {
  const ScratchDirectory scratch;
  TestRig test("set store=memory; set mpu=v1");
  OwnTarget& own = test.own;
  const auto reopen = [&] {
    own.server.reset();
    own.server = std::make_unique<Server>(
        own.options, store::make_rocks_storage(rocks_options(scratch.path() + "/om")), own);
    Reading::everything(test.rig, kRecovers);
    test.rig.inspect(Target::Moment::recovered);
    check_chain(test.rig);
    check_quota(test.rig);
  };
  reopen();
  test.run("bucket b; put b/a; put b/k; snapshot b s1; put b/k blocks=2; delete b/a; flush");
  test.run("compact; snapshot b s2; flush; put b/unflushed");
  EXPECT_TRUE(std::filesystem::exists("om/om.db/CURRENT"));

  reopen();
  EXPECT_EQ(test.probes["log-replayed"], 1U);
  EXPECT_EQ(test.run("get b/unflushed"), "1 found");
  EXPECT_EQ(test.run("diff b s1 s2"), "2 found");
  test.run("settle; expect blocks 5");
  EXPECT_EQ(test.node().storage->list(kCompactedDirectory).size(), 2U);

  ASSERT_THAT(own.log.entries, IsEmpty()) << "so all that follows comes from the directory";
  reopen();
  EXPECT_EQ(test.run("get b/a in=s1"), "1 found");
  test.run("delete-snapshot b s1; settle; expect blocks 3");
}

std::string output_of_ldb(const std::string& arguments) {
  FILE* pipe = popen(("ldb --db=kept/om/om.db " + arguments + " 2>&1").c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start ldb");
  std::string output;
  for (int byte = 0; (byte = std::fgetc(pipe)) != EOF;) output += static_cast<char>(byte);
  EXPECT_EQ(pclose(pipe), 0) << "ldb, of the package rocksdb-tools, says: " << output;
  return output;
}

TEST(OmRealDirectory, LdbListsTheTablesOfAKeptDatabaseAndScansItsKeyTable) {
  const ScratchDirectory scratch;
  std::ofstream("t.trace") << print_trace(
      trace_of("bucket b; put b/a; put b/gone; snapshot b s; delete b/gone; put b/k; flush"));
  const auto verdict = run_command(om_alone(), {"replay", "t.trace", "--keep", "kept"});
  ASSERT_EQ(verdict.exit_status, 0) << verdict.output;

  const std::string tables = output_of_ldb("list_column_families");
  for (const char* table :
       {"keyTable", "fileTable", "directoryTable", "openKeyTable", "openFileTable", "deletedTable",
        "deletedDirectoryTable", "snapshotRenamedTable", "snapshotInfoTable", "multipartInfoTable",
        "multipartPartsTable", "transactionInfoTable", "bucketTable"}) {
    EXPECT_THAT(tables, HasSubstr(table));
  }
  EXPECT_EQ(output_of_ldb("--column_family=keyTable scan --no_value"), "/vol/b/a\n/vol/b/k\n");
}

}  // namespace
}  // namespace reclaimsim::om::impl
