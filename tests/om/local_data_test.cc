// A snapshot's YAML file.
#include <rocksdb/env.h>

#include "impl/om/state/stores.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

TEST(OmLocalData, AbsentFieldsGetTheirDefaults) {
  for (const char* yaml : {"{}", "fromALaterVersion: 1\n", "sstFiltered: false\n"}) {
    const LocalData data = parse_local_data(yaml, "s.yaml");
    EXPECT_TRUE(data.needs_compaction) << yaml;
    EXPECT_EQ(data.last_compaction_time, Milliseconds{0}) << yaml;
    EXPECT_FALSE(data.sst_filtered) << yaml;
    EXPECT_FALSE(data.sst_files.has_value()) << yaml;
  }
  EXPECT_TRUE(parse_local_data("lastCompactionTime: 5\n", "s.yaml").needs_compaction);
}

TEST(OmLocalData, ReadsBackAsItWasPrinted) {
  using store::FileNumber;
  const FileLists lists = {{"keyTable", {FileNumber{7}, FileNumber{1ULL << 40U}}},
                           {"fileTable", {}}};
  const auto fields = [](const LocalData& data) {
    return std::tuple(data.needs_compaction, data.last_compaction_time, data.sst_filtered,
                      data.sst_files);
  };
  for (const LocalData& data :
       {LocalData{}, LocalData{.sst_filtered = true, .sst_files = FileLists()},
        LocalData{false, Milliseconds{1'728'000'000'000}, true, lists}}) {
    EXPECT_EQ(fields(parse_local_data(print_local_data(data), "s.yaml")), fields(data));
  }
}

TEST(OmLocalData, BadYamlGetsAnErrorWithFileAndLine) {
  for (const std::string second_line :
       {"needsCompaction: perhaps", "lastCompactionTime: -1", "lastCompactionTime: [1]",
        "sstFiles: {keyTable: [one]}", "sstFiles: {keyTable: 7}", "sstFiles: 7", "sstFiles: [7]",
        "sstFiles: ]"}) {
    EXPECT_THAT([&] { parse_local_data("sstFiltered: true\n" + second_line, "s.yaml"); },
                testing::ThrowsMessage<store::StoreError>(testing::StartsWith("s.yaml:2: ")))
        << second_line;
  }
}

TEST(OmLocalData, ListsTheCheckpointsFilesBeforeFilteringAndNeverAgain) {
  TestRig test("set store=rocksdb");
  test.run("bucket b; snapshot b s1; put b/k; snapshot b s2; put b/k; snapshot b s3; flush");
  const SnapshotId id = test.node().chain.global_tail.value();
  const auto listed = [&] {
    return parse_local_data(test.node().storage->read_file(local_data_path(id)).value(), "")
        .sst_files;
  };
  std::vector<store::FileNumber> original;
  const std::string checkpoint = snapshot_path(test.node(), id);
  for (const auto& file : test.node().storage->peek(checkpoint)->table_files()->list(kKeyTable))
    original.push_back(file.number);
  test.run("pass compaction; pass compaction; step compaction");
  EXPECT_EQ(listed().value().at("keyTable"), original);
  test.run("settle; delete-snapshot b s2; settle");
  EXPECT_EQ(test.probes["compacted-again"], 1U);
  EXPECT_EQ(listed().value().at("keyTable"), original);
}

// Taking it for a fresh snapshot's would make start-up remove the compacted copy as a stray.
TEST(OmLocalData, ADamagedFileStopsTheServerAndNothingIsRemoved) {
  for (const std::string damaged : {"", "needsCompaction"}) {
    TestRig test("set store=rocksdb");
    test.run("bucket b; put b/k; snapshot b s; settle");
    const SnapshotId id = test.node().chain.global_tail.value();
    const std::string copy = snapshot_path(test.node(), id);
    test.node().storage->replace_file(local_data_path(id), damaged);
    test.attempt("crash");
    ASSERT_TRUE(test.failed());
    EXPECT_THAT(test.failure->message, HasSubstr(local_data_path(id) + ":1: "));
    EXPECT_TRUE(test.own.own_disk->env()->FileExists("/om/" + copy).ok());
  }
}

TEST(OmLocalData, ALostFileStopsTheServerAndTheCompactedCopyStays) {
  TestRig test("set store=rocksdb");
  test.run("bucket b; put b/k; snapshot b s; settle");
  const SnapshotId id = test.node().chain.global_tail.value();
  const std::string copy = snapshot_path(test.node(), id);
  test.node().storage->remove(local_data_path(id));
  test.attempt("crash");
  ASSERT_TRUE(test.failed());
  EXPECT_THAT(test.failure->message, HasSubstr("snapshot s has no database"));
  EXPECT_TRUE(test.own.own_disk->env()->FileExists("/om/" + copy).ok());
}

}  // namespace
}  // namespace reclaimsim::om::impl
