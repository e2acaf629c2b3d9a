// Multipart upload, in both schemas.
#include "impl/om/keys/key_info.h"
#include "impl/om/multipart/upload_rows.h"
#include "model/om/etag.h"
#include "properties/om/events/operation.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

Upload upload_named(const TestRig& test, const char* name) {
  const auto& [bucket, key, handle] = test.rig.clients.uploads.at(name).upload;
  return {bucket, key, handle};
}

TEST(OmMultipart, TheSpecsExampleKeyEncodesToItsBytes) {
  EXPECT_THAT(part_row("abc123-uuid-456", 2),
              ElementsAre(0x61, 0x62, 0x63, 0x31, 0x32, 0x33, 0x2d, 0x75, 0x75, 0x69, 0x64, 0x2d,
                          0x34, 0x35, 0x36, 0x2f, 0x00, 0x00, 0x00, 0x02));
  EXPECT_EQ(part_row("u", 10'000), std::string("u/\0\0\x27\x10", 6));
}

TEST(OmMultipart, V1UploadsOutliveFinalizeBesideV2Ones) {
  TestRig test("set mpu=v1");
  test.run("bucket b; mpu-start b/old u1; mpu-part u1 1; finalize; mpu-start b/new u2");
  test.run("mpu-part u2 1; crash power-loss; mpu-part u1 2; mpu-part u2 2; mpu-part u2 3");
  const auto row_of = [&](const char* name) {
    const Upload upload = upload_named(test, name);
    return UploadRows::find(test.node().rows(), upload, Bug::none).value().info();
  };
  EXPECT_EQ(row_of("u1").schema_version(), 0U);
  EXPECT_EQ(row_of("u1").parts_size(), 2);
  EXPECT_EQ(row_of("u2").schema_version(), 1U);
  EXPECT_EQ(row_of("u2").parts_size(), 0);
  EXPECT_EQ(test.row_count(kMultipartPartsTable), 3U);

  EXPECT_EQ(test.run("mpu-complete u1 1,2"), "ok");
  EXPECT_EQ(test.run("mpu-complete u2 1,3"), "ok");
  test.run("settle; expect blocks 4");
  EXPECT_EQ(test.row_count(kMultipartInfoTable) + test.row_count(kMultipartPartsTable), 0U);
}

TEST(OmMultipart, NoPartRowIsWrittenWhileTheLayoutIsNotFinal) {
  TestRig test;
  test.run("bucket b; mpu-start b/k u; flush");
  Server& server = *test.own.server;
  const Upload upload = upload_named(test, "u");
  const CommitPart commit{server.submit(OpenPart{upload, 1}).session, upload, 1, 0, 0, "etag"};
  // No request takes a finalization back.
  test.node()
      .active(store::Access::write)
      .write(store::Batch{{kMetaTable, std::string(kLayoutVersionRow), {}}});
  EXPECT_EQ(server.submit(commit).status, Status::invalid_request);
  EXPECT_EQ(test.row_count(kMultipartPartsTable), 0U);
  server.submit(FinalizeLayout{});
  EXPECT_EQ(server.submit(commit).status, Status::ok);
}

TEST(OmMultipart, TheModelsEtagHasTheDigestsOfRfc1321) {
  std::vector<model::ChosenPart> parts(8, {.etag = "1234567890"});
  EXPECT_EQ(model::etag_of(parts), "57edf4a22be3c955ac49da2e2107b67a-8");
  parts = {{.etag = "abc"}};
  EXPECT_EQ(model::etag_of(parts), "900150983cd24fb0d6963f7d28e17f72-1");
}

class OmMultipartSchema : public testing::TestWithParam<std::string> {
 protected:
  TestRig test_{"set store=memory; set mpu=" + GetParam()};
};

TEST_P(OmMultipartSchema, TheFinalEtagIsTheMd5OfTheListedPartsEtags) {
  test_.run("bucket b; mpu-start b/k u");
  Server& server = *test_.own.server;
  const Upload upload = upload_named(test_, "u");
  const std::vector<PartChoice> parts = {{1, "message "}, {2, "omitted"}, {7, "digest"}};
  for (const auto& [number, etag] : parts) {
    const Session session = server.submit(OpenPart{upload, number}).session;
    server.submit(AllocateBlocks{session, {BlockId{number}}});
    ASSERT_EQ(server.submit(CommitPart{session, upload, number, 1, kPartBytes, etag}).status,
              Status::ok);
  }
  // RFC 1321 gives the MD5 of "message digest".
  const std::string expected = "f96b697d7cb7938d525a2f31aaf161d0-2";
  EXPECT_EQ(server.submit(CompleteUpload{upload, {parts[0], parts[2]}}).text, expected);
  EXPECT_EQ(metadata(test_.live_key("k"), kEtag), expected);
}

// But for the index of the last transaction, since a refused request has one too.
Lines every_row(TestRig& test) {
  test.run("flush");
  Lines rows;
  for (std::size_t position = 0; position < kTableCount; ++position) {
    const auto table = static_cast<Table>(position);
    if (table == kTransactionInfoTable) continue;
    test.node().rows().scan(table, {}, {}, [&](std::string_view row, std::string_view value) {
      rows.insert(rows.end(), {table_name(table), std::string(row), std::string(value)});
      return true;
    });
  }
  return rows;
}

TEST_P(OmMultipartSchema, EachRefusalChangesNothing) {
  test_.run("bucket b; put b/k; mpu-start b/k empty");
  test_.run("mpu-start b/k gone; mpu-part gone 1; mpu-open gone 2 late; mpu-abort gone");
  test_.run("mpu-start b/k u; mpu-part u 1; mpu-part u 2 bytes=5242879; mpu-part u 10000");
  test_.run("mpu-open u 3 large; quota b bytes=20000000");
  const Lines before = every_row(test_);
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"mpu-start nowhere/k other", "no-such-bucket"},
      {"mpu-part gone 1", "no-such-upload"},
      {"close late", "no-such-upload"},
      {"mpu-parts gone", "no-such-upload"},
      {"mpu-complete gone 1", "no-such-upload"},
      {"mpu-abort gone", "no-such-upload"},
      {"mpu-part u 0", "invalid-part-number"},
      {"mpu-part u 10001", "invalid-part-number"},
      {"mpu-part u 4", "quota-exceeded"},
      {"close large", "quota-exceeded"},
      {"mpu-complete u", "invalid-request"},
      {"mpu-complete empty 1", "invalid-part"},
      {"mpu-complete u 1,3", "invalid-part"},
      {"mpu-complete u 1,2 stale=2", "invalid-part"},
      {"mpu-complete u 2,1", "invalid-part-order"},
      {"mpu-complete u 1,1", "invalid-part-order"},
      {"mpu-complete u 1,2,10000", "entity-too-small"},
  };
  for (const auto& [request, refusal] : refusals) {
    EXPECT_EQ(test_.run(request), refusal) << request;
    ASSERT_EQ(every_row(test_), before) << request;
  }
  EXPECT_EQ(test_.run("mpu-complete u 1,2"), "ok") << "the last part may be small";
}

INSTANTIATE_TEST_SUITE_P(Schema, OmMultipartSchema, testing::Values("v1", "v2"),
                         [](const auto& schema) { return schema.param; });

}  // namespace
}  // namespace reclaimsim::om::impl
