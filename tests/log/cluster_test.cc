// The library as its users meet it: a real directory, limits, and damaged files.
#include <cstdlib>
#include <filesystem>

#include "tests/log/test_cluster.h"

namespace reclaimsim::log {
namespace {

bool mentions(const Status& status, const char* words) {
  return status.ToString().find(words) != std::string::npos;
}

TEST(LogCluster, RunsOnARealDirectoryAndMayChangeSchemeBetweenOpenings) {
  std::string directory = testing::TempDir() + "reclaimsim-log-XXXXXX";
  ASSERT_NE(mkdtemp(directory.data()), nullptr);
  const Environment real{rocksdb::Env::Default()};
  std::string expected = "NotFound: ";
  for (const Scheme scheme : {Scheme::plain, Scheme::conjoined, Scheme::four_field,
                              Scheme::tombstone_log, Scheme::bit_vector, Scheme::plain}) {
    const Options options{.scheme = scheme, .segment_bytes = 128};
    std::unique_ptr<Cluster> cluster;
    ASSERT_TRUE(Cluster::open(options, directory, real, &cluster).ok());
    EXPECT_EQ(value_of(*cluster, {1, "kept"}), expected);
    EXPECT_EQ(value_of(*cluster, {1, "gone"}), "NotFound: ");
    std::unique_ptr<Cluster> second;
    EXPECT_TRUE(Cluster::open(options, directory, real, &second).IsIOError());

    expected = "scheme " + std::to_string(number(scheme));
    ASSERT_TRUE(cluster->put({1, "gone"}, "x").ok());
    ASSERT_TRUE(cluster->put({1, "kept"}, expected).ok());
    run_until_idle(*cluster, Service::cleaner);
    run_until_idle(*cluster, Service::sweeper);
    ASSERT_TRUE(cluster->erase({1, "gone"}).ok());
  }
  std::filesystem::remove_all(directory);
}

TEST(LogCluster, TheSmallestObjectsEachHaveTheirOwnBit) {
  TestCluster test({.scheme = Scheme::bit_vector, .segment_bytes = 4096});
  for (char name = 'a'; name <= 'z'; ++name) test.put({name}, "");
  for (char name = 'a'; name <= 'z'; name += 2) ASSERT_TRUE(test.cluster->erase({0, {name}}).ok());
  ASSERT_TRUE(test.reopen().ok());
  for (char name = 'a'; name <= 'z'; ++name) {
    EXPECT_EQ(value_of(*test.cluster, {0, {name}}), (name - 'a') % 2 == 0 ? "NotFound: " : "");
  }
}

TEST(LogCluster, TakesTheLargestObjectAndRefusesWhatIsPastItsLimits) {
  TestCluster test({.segment_bytes = 1U << 18U});
  const std::string key(kMostKeyBytes, '\0');
  const std::string value((1U << 17U) - 32 - key.size(), '\xff');
  test.put(key, value);
  test.put(key, value);
  EXPECT_TRUE(mentions(test.cluster->put({0, key}, value + "x"), "over 131040 bytes"));
  EXPECT_TRUE(test.cluster->put({0, key + "x"}, "").IsInvalidArgument());
  EXPECT_TRUE(test.cluster->put({0, ""}, "").IsInvalidArgument());
  ASSERT_TRUE(test.reopen().ok());
  EXPECT_TRUE(value_of(*test.cluster, {0, key}) == value);
}

TEST(LogCluster, RefusesBadOptions) {
  TestCluster test;
  for (const Options& options : std::vector<Options>{{.segment_bytes = 127},
                                                     {.replicas = 0},
                                                     {.replicas = 4},
                                                     {.partitions = 0},
                                                     {.cleaner_entries = 0}}) {
    test.options = options;
    EXPECT_TRUE(test.reopen().IsInvalidArgument());
  }
  test.options = {.backups = 2};
  EXPECT_TRUE(mentions(test.reopen(), "has 3 backups, not 2"));
}

TEST(LogCluster, ReadsAroundADamagedReplica) {
  TestCluster test;
  test.put("closed", "1");
  ASSERT_TRUE(test.cluster->roll().ok());
  test.put("head", "2");
  test.damage_last_byte("/log/backup-0/1.1.replica");
  test.damage_last_byte("/log/backup-1/1.2.replica");
  ASSERT_TRUE(test.reopen().ok());
  EXPECT_EQ(value_of(*test.cluster, {0, "closed"}), "1");
  EXPECT_EQ(value_of(*test.cluster, {0, "head"}), "2");
}

TEST(LogCluster, ReadsAroundADamagedEndOfATombstoneSegment) {
  TestCluster test({.scheme = Scheme::tombstone_log});
  for (const char* key : {"a", "b"}) test.put(key, "1");
  for (const char* key : {"a", "b"}) ASSERT_TRUE(test.cluster->erase({0, key}).ok());
  test.damage_last_byte("/log/backup-1/1.2.replica");
  ASSERT_TRUE(test.reopen().ok());
  EXPECT_EQ(value_of(*test.cluster, {0, "b"}), "NotFound: ");
}

TEST(LogCluster, ReadsAroundAHeadThatLostItsLastDemand) {
  TestCluster test(
      {.scheme = Scheme::bit_vector, .segment_versions = SegmentVersions::outside_log});
  test.put("a", "1");
  ASSERT_TRUE(test.cluster->roll().ok());
  ASSERT_TRUE(test.cluster->erase({0, "a"}).ok());
  test.damage_last_byte("/log/backup-0/1.1.replica");
  test.damage_last_byte("/log/backup-1/1.2.replica");
  test.options = {};
  ASSERT_TRUE(test.reopen().ok());
  EXPECT_EQ(value_of(*test.cluster, {0, "a"}), "NotFound: ");
}

TEST(LogCluster, ADeleteInTheTombstoneLogTakesOneMessageForEachReplica) {
  TestCluster test({.scheme = Scheme::tombstone_log});
  for (const char* key : {"a", "b", "b"}) test.put(key, "1");
  ASSERT_TRUE(test.cluster->erase({0, "a"}).ok());
  const std::uint64_t before = test.cluster->master().statistics.backup_messages;
  ASSERT_TRUE(test.cluster->erase({0, "b"}).ok());
  EXPECT_EQ(test.cluster->master().statistics.backup_messages - before, test.options.replicas);
}

TEST(LogCluster, NamesASegmentWithNoGoodReplicaAndChangesNothing) {
  TestCluster test;
  test.put("a", "1");
  ASSERT_TRUE(test.cluster->roll().ok());
  test.put("b", "2");
  test.damage_last_byte("/log/backup-0/1.1.replica");
  test.damage_last_byte("/log/backup-1/1.1.replica");
  const std::uint64_t operations = test.disk.operations();
  const Status status = test.reopen();
  EXPECT_TRUE(status.IsCorruption() && mentions(status, "segment 1.1")) << status.ToString();
  EXPECT_EQ(test.disk.operations(), operations);
}

TEST(LogCluster, TellsDamageInsideTheHeadFromATornEnd) {
  TestCluster test({.backups = 1, .replicas = 1});
  const std::string path = "/log/backup-0/1.1.replica";
  test.put("a", "1");
  const std::size_t middle = test.read_file(path).size() - 1;
  test.put("b", "2");
  std::string bytes = test.read_file(path) + std::string(40, '\0');

  bytes[middle] ^= 1;
  ASSERT_TRUE(write_file(*test.disk.env(), path, bytes).ok());
  EXPECT_TRUE(mentions(test.reopen(), "no good replica of the head"));
  bytes[middle] ^= 1;
  ASSERT_TRUE(write_file(*test.disk.env(), path, bytes).ok());
  ASSERT_TRUE(test.reopen().ok());
  EXPECT_EQ(value_of(*test.cluster, {0, "b"}), "2");
}

TEST(LogCluster, DoesNotStartAfreshWithoutItsCoordinatorFile) {
  TestCluster test;
  test.put("a", "1");
  const std::string record = test.read_file("/log/coordinator");
  test.damage_last_byte("/log/coordinator");
  EXPECT_TRUE(mentions(test.reopen(), "/log/coordinator: is damaged"));
  ASSERT_TRUE(test.disk.env()->DeleteFile("/log/coordinator").ok());
  EXPECT_TRUE(mentions(test.reopen(), "/log/coordinator: is missing"));
  ASSERT_TRUE(write_file(*test.disk.env(), "/log/coordinator", record).ok());
  ASSERT_TRUE(test.reopen().ok());
  EXPECT_EQ(value_of(*test.cluster, {0, "a"}), "1");
}

TEST(LogCluster, SweepsOnlyReplicas) {
  TestCluster test;
  for (const char* name :
       {"notes", "7.replica", "01.1.replica", "9.9.replica.old", "9.9.replica"}) {
    ASSERT_TRUE(write_file(*test.disk.env(), std::string("/log/backup-2/") + name, "x").ok());
  }
  run_until_idle(*test.cluster, Service::sweeper);
  std::vector<std::string> names;
  ASSERT_TRUE(test.disk.env()->GetChildren("/log/backup-2", &names).ok());
  EXPECT_EQ(names.size(), 4U);
  EXPECT_TRUE(test.disk.env()->FileExists("/log/backup-2/9.9.replica").IsNotFound());
}

TEST(LogCluster, StopsAtItsFirstFileError) {
  TestCluster test;
  test.put("a", "1");
  test.disk.strike({Fault::Kind::io_error});
  EXPECT_TRUE(test.cluster->put({0, "a"}, "2").IsIOError());
  EXPECT_TRUE(test.cluster->halted());
  Object object;
  EXPECT_TRUE(test.cluster->get({0, "a"}, &object).IsIOError());
}

// A world's first opening comes before any event, so no trace can aim a fault at it.
TEST(LogCluster, SurvivesAFaultAtEachOperationOfItsCreation) {
  for (const Fault fault : {Fault{Fault::Kind::kill}, Fault{Fault::Kind::power_loss},
                            Fault{Fault::Kind::power_loss, 7}, Fault{Fault::Kind::disk_full}}) {
    for (std::uint64_t after = 0;; ++after) {
      Disk disk;
      std::unique_ptr<Cluster> cluster;
      const auto restart = [&] {
        cluster.reset();
        disk.restart();
        return Cluster::open({}, "/log", {disk.env()}, &cluster);
      };
      disk.arm(fault, after);
      const Status first = Cluster::open({}, "/log", {disk.env()}, &cluster);
      if (!disk.struck()) {
        EXPECT_TRUE(first.ok() && after > 10);
        break;
      }
      ASSERT_TRUE(restart().ok()) << after;
      ASSERT_TRUE(cluster->put({0, "a"}, "1").ok());
      disk.strike({Fault::Kind::power_loss});
      ASSERT_TRUE(restart().ok()) << after;
      EXPECT_EQ(value_of(*cluster, {0, "a"}), "1") << after;
    }
  }
}

}  // namespace
}  // namespace reclaimsim::log
