// What wrote the databases beside this file, when linked against the libraries of commit 289327c.
// It is a record of what they hold, and is not built.
#include <rocksdb/env.h>

#include <cassert>

#include "bench/om/site.h"
#include "impl/log/cluster.h"
#include "impl/vsst/db.h"
#include "impl/vsst/tables/table_builder.h"

namespace reclaimsim {
namespace {

void require(const rocksdb::Status& status) { assert(status.ok()); }

void write_om() {
  using namespace om;
  bench::Site site("om");
  std::uint64_t blocks = 0;
  const auto fill = [&](const Session& session) {
    site.submit(AllocateBlocks{session, {BlockId{++blocks}}});
    return session;
  };
  const auto put = [&](const char* bucket, const char* key) {
    const Session session = fill(site.submit(OpenKey{bucket, key}).session);
    site.submit(CommitKey{.session = session, .blocks = 1, .bytes = 10 * blocks});
  };
  const auto snapshot = [&](const char* name) {
    site.submit(CreateSnapshot{"b", name});
    site.server.flush();
  };
  const auto upload = [&](const char* key) {
    const Upload started{"b", key, site.submit(StartUpload{"b", key}).text};
    const Session session = fill(site.submit(OpenPart{started, 1}).session);
    site.submit(CommitPart{session, started, 1, 1, 10 * blocks, key});
  };
  site.submit(CreateBucket{"b"});
  site.submit(CreateBucket{"tree", Layout::directories});
  put("b", "kept");         // block 1
  put("b", "overwritten");  // 2
  put("b", "deleted");      // 3
  snapshot("first");
  put("b", "overwritten");  // 4
  site.submit(DeleteKey{"b", "deleted"});
  site.submit(TagKey{"b", "kept", "tag"});
  snapshot("second");
  while (site.server.step(Service::compaction) != "idle") site.server.flush();
  put("b", "garbage");  // 5
  site.submit(DeleteKey{"b", "garbage"});
  put("tree", "d/file");  // 6
  upload("v1");           // 7
  site.submit(FinalizeLayout{});
  upload("v2");  // 8
  site.server.flush();
  site.server.sync();
}

void write_vsst() {
  using namespace vsst;
  std::unique_ptr<Db> db;
  require(Db::open({}, "vsst", db));
  for (const char* key : {"a", "b", "c", "d", "e", "f"}) require(db->write({{key, "flushed"}}));
  require(db->flush());
  TableBuilder builder(db->tables().format(), "incoming.sst");
  require(builder.add(Entry{"c", {}, "ingested"}));
  require(builder.finish());
  require(db->ingest({"incoming.sst"}, Span{"c", "e"}));
  require(db->run_background_work());
  require(db->write({{"a"}, {"f", {}, "g"}, {"z", "logged"}}));
}

void write_log(const char* directory, log::Scheme scheme) {
  using namespace log;
  std::unique_ptr<Cluster> cluster;
  require(Cluster::open({.scheme = scheme, .segment_bytes = 512}, directory,
                        {rocksdb::Env::Default()}, &cluster));
  for (const char* key : {"kept", "overwritten", "deleted"}) require(cluster->put({1, key}, "old"));
  require(cluster->roll());
  require(cluster->put({1, "overwritten"}, "new"));
  require(cluster->erase({1, "deleted"}));
}

}  // namespace
}  // namespace reclaimsim

int main() {
  using namespace reclaimsim;
  write_om();
  write_vsst();
  write_log("log-plain", log::Scheme::plain);
  write_log("log-conjoined", log::Scheme::conjoined);
  write_log("log-four-field", log::Scheme::four_field);
  write_log("log-bit-vector", log::Scheme::bit_vector);
}
