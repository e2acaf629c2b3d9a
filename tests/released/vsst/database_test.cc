#include "impl/vsst/db.h"
#include "tests/released/unpacked.h"

namespace reclaimsim::vsst {
namespace {

std::string contents_of(Db& db) {
  std::unique_ptr<Iterator> iterator;
  std::string contents;
  Status status = db.iterate({}, iterator);
  if (status.ok()) status = iterator->first();
  for (; status.ok() && iterator->valid(); status = iterator->next()) {
    contents += iterator->key() + "=" + iterator->value() + " ";
  }
  return status.ok() ? contents : status.ToString();
}

TEST_F(ReleasedDatabases, VsstOpensWithItsVirtualTablesAndItsLog) {
  std::unique_ptr<Db> db;
  ASSERT_TRUE(Db::open({}, path_of("vsst"), db).ok());
  EXPECT_EQ(contents_of(*db), "b=flushed c=ingested e=flushed z=logged ");

  ASSERT_TRUE(db->write({{"d", "today"}}).ok());
  ASSERT_TRUE(db->flush().ok());
  for (std::size_t level = 0; level + 1 < kMaxLevels; ++level) {
    db->start_compaction(level);
    ASSERT_TRUE(db->run_background_work().ok());
  }
  EXPECT_FALSE(std::filesystem::exists(path_of("vsst/000002.sst")));
  db.reset();
  ASSERT_TRUE(Db::open({}, path_of("vsst"), db).ok());
  EXPECT_EQ(contents_of(*db), "b=flushed c=ingested d=today e=flushed z=logged ");
}

}  // namespace
}  // namespace reclaimsim::vsst
