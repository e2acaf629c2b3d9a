// With Subject::threads off, a thread is never passed over in silence.
#include <pthread.h>
#include <rocksdb/options.h>

#include <thread>

#include "reclaimsim/rocksdb_options.h"

#include "tests/threads/unit/fixture.h"

namespace threads_test {
namespace {

struct Sweeper {
  void operator()() const {}
};

TEST_F(Threads, AStrayThreadIsNamedAlsoInAPass) {
  const Subject subject = subject_that_runs([] { std::thread(Sweeper()).join(); }, false);
  const Verdict verdict = command(subject, {"run", "--seeds", "1..3"});
  EXPECT_EQ(verdict.exit_status, 0);
  EXPECT_THAT(verdict.output, ContainsRegex("NOT CHECKED.*Sweeper, and Subject::threads is off"));
  EXPECT_EQ(report_["unchecked"][0]["property"], "thread-schedules");
}

TEST_F(Threads, AStrayPosixThreadIsNamedToo) {
  const auto start = [] {
    pthread_t thread = {};
    pthread_create(&thread, nullptr, [](void* given) { return given; }, nullptr);
    pthread_join(thread, nullptr);
  };
  EXPECT_THAT(replay(subject_that_runs(start, false), "go").output,
              HasSubstr("a thread was started"));
}

TEST_F(Threads, AFailureBesideAStrayThreadIsNotCalledReproducible) {
  const auto fail = [] {
    std::thread(Sweeper()).join();
    insist(false, "wrong");
  };
  const Subject subject = subject_that_runs(fail, false);
  const Verdict verdict = command(subject, {"run"});
  EXPECT_EQ(verdict.exit_status, 1);
  EXPECT_THAT(verdict.output, HasSubstr("It came back in 5 of 5 replays."));
  EXPECT_THAT(verdict.output, HasSubstr("this is not reproducible"));
  EXPECT_THAT(verdict.output, Not(HasSubstr("Reproduce:")));
}

TEST_F(Threads, AnOptionThatCannotBeKeptIsInTheReport) {
  const auto choose = [] {
    reclaimsim::Disk disk;
    rocksdb::Options options;
    options.write_buffer_size = 100'000;
    reclaimsim::make_deterministic(options, disk);
  };
  replay(subject_that_runs(choose, false), "go");
  ASSERT_EQ(report_["unchecked"].size(), 1);
  EXPECT_THAT(report_["unchecked"][0].dump(),
              HasSubstr("write_buffer_size is 67108864, not 100000"));
}

}  // namespace
}  // namespace threads_test
