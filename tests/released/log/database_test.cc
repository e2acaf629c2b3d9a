#include <rocksdb/env.h>

#include "impl/log/cluster.h"
#include "tests/released/unpacked.h"

namespace reclaimsim::log {
namespace {

std::string value_in(const Cluster& cluster, const char* key) {
  Object object;
  if (!cluster.get({1, key}, &object).ok()) return "none";
  return object.value + " at " + std::to_string(number(object.version));
}

TEST_F(ReleasedDatabases, LogOpensInEachScheme) {
  for (const auto& [name, scheme] : {std::pair("log-plain", Scheme::plain),
                                     {"log-conjoined", Scheme::conjoined},
                                     {"log-four-field", Scheme::four_field},
                                     {"log-bit-vector", Scheme::bit_vector}}) {
    SCOPED_TRACE(name);
    for (const bool first : {true, false}) {
      std::unique_ptr<Cluster> cluster;
      const Status opened = Cluster::open({.scheme = scheme, .segment_bytes = 512}, path_of(name),
                                          {rocksdb::Env::Default()}, &cluster);
      ASSERT_TRUE(opened.ok()) << opened.ToString();
      if (first) {
        ASSERT_TRUE(cluster->put({1, "added"}, "today").ok());
      }
      EXPECT_EQ(value_in(*cluster, "kept"), "old at 1");
      EXPECT_EQ(value_in(*cluster, "overwritten"), "new at 4");
      EXPECT_EQ(value_in(*cluster, "deleted"), "none");
      EXPECT_EQ(value_in(*cluster, "added"), "today at 5");
      for (bool worked = true; worked;) ASSERT_TRUE(cluster->step(Service::sweeper, &worked).ok());
      EXPECT_FALSE(std::filesystem::exists(path_of(name) + "/backup-0/1.1.replica"));
    }
  }
}

}  // namespace
}  // namespace reclaimsim::log
