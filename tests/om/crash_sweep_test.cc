// Crashes one piece of work at each of its file operations in turn. Every recovery compares each
// snapshot with the model, and `settle` then checks all the other properties.
#include <fmt/core.h>

#include "properties/om/checks/checks.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

struct Sweep {
  std::string header = {};
  std::string prelude;
  std::string work;
  std::string_view probe;  // one that the sweep must reach, to show what it has covered
  std::uint64_t least_operations;
  std::string afterwards;
};

class OmCrashAtEveryFileOperation : public testing::TestWithParam<std::string> {
 protected:
  // The prelude runs once, and each crash starts from a copy of the disk that it left.
  static void sweep(const Sweep& sweep) {
    TestRig test(sweep.header);
    Rig& rig = test.rig;
    OwnTarget& own = test.own;
    test.run(sweep.prelude + "; trim-log; crash");
    const State state = rig;
    const Surroundings surroundings = own;
    own.server.reset();
    const Disk disk(*own.own_disk);
    const auto rewind = [&] {
      own.server.reset();
      own.own_disk = std::make_unique<Disk>(disk);
      static_cast<State&>(rig) = state;
      static_cast<Surroundings&>(own) = surroundings;
      restart_and_check(rig);
    };

    test.probes.clear();
    rewind();
    const std::uint64_t start = own.own_disk->operations();
    test.run(sweep.work);
    const std::uint64_t operations = own.own_disk->operations() - start;
    ASSERT_GE(operations, sweep.least_operations);
    RecordProperty("operations", static_cast<int>(operations));

    for (std::uint64_t after = 0; after <= operations && !HasFailure(); ++after) {
      SCOPED_TRACE(fmt::format("after {} of {} operations", after, operations));
      rewind();
      const Fault fault{GetParam() == "Kill" ? Fault::Kind::kill : Fault::Kind::power_loss,
                        GetParam() == "TornPowerLoss" ? after + 1 : 0};
      if (after < operations) {
        own.own_disk->arm(fault, after);
        ASSERT_EQ(test.run(sweep.work), "struck");
      } else {
        test.run(sweep.work);
        own.own_disk->strike(fault);
        restart_and_check(rig);
      }
      test.run("settle;" + sweep.afterwards);
    }
    EXPECT_TRUE(test.probes.contains(sweep.probe)) << sweep.probe;
  }
};

TEST_P(OmCrashAtEveryFileOperation, OfCompactingTheFirstSnapshot) {
  sweep({.prelude = "bucket b; bucket other; put other/k; put b/k; put b/k; snapshot b s1;"
                    "delete b/k; flush",
         .work = "pass compaction",
         .probe = "compacted-first",
         .least_operations = 120,
         .afterwards = "expect blocks 2"});
}

TEST_P(OmCrashAtEveryFileOperation, OfCompactingASnapshotOnItsPredecessor) {
  sweep({.prelude = "bucket b; put b/same; put b/changed; put b/gone; snapshot b s1; settle;"
                    "put b/changed; delete b/gone; put b/new; snapshot b s2; pass deep-clean",
         .work = "pass compaction",
         .probe = "compacted-on-predecessor",
         .least_operations = 120,
         .afterwards = "diff b s1 s2; expect blocks 5"});
}

TEST_P(OmCrashAtEveryFileOperation, OfCreatingASnapshot) {
  sweep({.header = "set compaction=off",
         .prelude = "bucket b; put b/k; snapshot b s1; flush",
         .work = "put b/k; put b/k; snapshot b s2; delete b/k; flush",
         .probe = "crash-inside-checkpoint",
         .least_operations = 40,
         .afterwards = "diff b s1 s2; expect blocks 2"});
}

TEST_P(OmCrashAtEveryFileOperation, OfPurgingASnapshot) {
  sweep({.header = "set compaction=off",
         .prelude = "bucket b; put b/a; snapshot b s1; put b/k; delete b/a; snapshot b s2;"
                    "delete b/k; snapshot b s3; delete-snapshot b s2; flush",
         .work = "pass snapshot-gc",
         .probe = "moved-to-snapshot",
         .least_operations = 40,
         .afterwards = "diff b s1 s3; expect blocks 1"});
}

INSTANTIATE_TEST_SUITE_P(By, OmCrashAtEveryFileOperation,
                         testing::Values("Kill", "PowerLoss", "TornPowerLoss"),
                         [](const auto& fault) { return fault.param; });

}  // namespace
}  // namespace reclaimsim::om::impl
