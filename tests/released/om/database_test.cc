#include <set>

#include "impl/om/server/server.h"
#include "impl/om/tables/records.pb.h"
#include "tests/released/unpacked.h"

namespace reclaimsim::om::impl {
namespace {

// The server was flushed before it closed, so its log has nothing to replay.
struct EmptyLog final : Environment {
  std::shared_ptr<const LogEntry> append(LogEntry entry) override {
    entry.index = TxIndex{++last};
    return std::make_shared<const LogEntry>(std::move(entry));
  }
  [[nodiscard]] std::vector<std::shared_ptr<const LogEntry>> entries_after(TxIndex) const override {
    return {};
  }
  std::vector<bool> free_blocks(const std::vector<BlockGroup>& groups) override {
    for (const BlockGroup& group : groups) {
      for (const BlockId block : group.blocks) freed.insert(raw(block));
    }
    return std::vector<bool>(groups.size(), true);
  }
  [[nodiscard]] Milliseconds now() const override { return Milliseconds{1'750'000'001'000}; }

  std::uint64_t last = 1000;
  std::set<std::uint64_t> freed;
};

// Each as path:bytes:blocks:tag.
std::string objects_in(Server& server, const char* bucket, const char* snapshot = "") {
  std::string text;
  for (const Object& object : server.list(bucket, snapshot, {}).items) {
    text += object.path + ":" + std::to_string(object.bytes) + ":";
    for (const BlockId block : object.blocks) text += std::to_string(raw(block));
    text += ":" + object.tag + " ";
  }
  return text;
}

void reclaim(Server& server) {
  for (int round = 0; round < 50; ++round) {
    for (const Service service :
         {Service::key_gc, Service::deep_clean, Service::dir_gc, Service::snapshot_gc}) {
      server.step(service);
      server.flush();
    }
  }
}

TEST_F(ReleasedDatabases, OmOpensWithItsSnapshotsUploadsAndGarbage) {
  EmptyLog log;
  Server server({}, store::make_rocks_storage(rocks_options(path_of("om"))), log);
  reclaim(server);
  EXPECT_EQ(log.freed, (std::set<std::uint64_t>{5}));
  EXPECT_EQ(objects_in(server, "b"), "kept:10:1:tag overwritten:40:4: ");
  EXPECT_EQ(objects_in(server, "b", "second"), "kept:10:1:tag overwritten:40:4: ");
  EXPECT_EQ(objects_in(server, "b", "first"), "deleted:30:3: kept:10:1: overwritten:20:2: ");
  EXPECT_EQ(objects_in(server, "tree"), "d/:0:: d/file:60:6: ");

  for (const Upload& upload : server.list_uploads("b", {}).items) {
    EXPECT_EQ(server.submit(CompleteUpload{upload, {{1, upload.key}}}).status, Status::ok);
  }
  EXPECT_EQ(server.submit(DeleteSnapshot{"b", "first"}).status, Status::ok);
  reclaim(server);
  EXPECT_EQ(log.freed, (std::set<std::uint64_t>{2, 3, 5}));
  EXPECT_EQ(objects_in(server, "b"), "kept:10:1:tag overwritten:40:4: v1:70:7: v2:80:8: ");
  EXPECT_EQ(objects_in(server, "b", "second"), "kept:10:1:tag overwritten:40:4: ");
}

TEST_F(ReleasedDatabases, OmBucketsHaveNoQuotaAndGainOzonesFieldsWhenNextWritten) {
  EmptyLog log;
  Server server({}, store::make_rocks_storage(rocks_options(path_of("om"))), log);
  const auto row = [&] {
    return server.node().rows().find<proto::BucketInfo>(kBucketTable, "/vol/tree").value();
  };
  EXPECT_FALSE(row().has_storage_type());
  EXPECT_EQ(server.submit(OpenKey{"tree", "new/file", 1000}).status, Status::ok);
  EXPECT_TRUE(row().has_storage_type() && row().has_is_version_enabled());
  EXPECT_EQ(row().used_namespace(), 3U);
}

}  // namespace
}  // namespace reclaimsim::om::impl
