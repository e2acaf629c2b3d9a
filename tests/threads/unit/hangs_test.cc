#include <sys/eventfd.h>

#include <atomic>
#include <condition_variable>
#include <future>
#include <latch>
#include <mutex>
#include <thread>

#include "tests/threads/unit/fixture.h"

namespace threads_test {
namespace {

[[gnu::noinline]] void await_nothing() {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable().wait(lock, [] { return false; });
}

[[gnu::noinline]] void take_both(std::mutex& first, std::mutex& second, std::latch& both_hold_one) {
  const std::lock_guard outer(first);
  both_hold_one.arrive_and_wait();
  const std::lock_guard inner(second);
}

TEST_F(Threads, AWaitThatNobodyCanEndIsADeadlock) {
  const Verdict verdict = replay(subject_that_runs(await_nothing), "go");
  EXPECT_EQ(verdict.exit_status, 1);
  EXPECT_THAT(verdict.output,
              ContainsRegex("no-hang: deadlock: main waits for a condition variable, "
                            "in .*await_nothing \\(hangs_test.cc:[0-9]+\\)"));
}

TEST_F(Threads, ACircleAmongOtherThreadsIsReportedThoughMainCouldGoOn) {
  const Subject subject = subject_that_runs([] {
    static std::mutex left;
    static std::mutex right;
    static std::latch both_hold_one(2);
    std::thread([] { take_both(left, right, both_hold_one); }).detach();
    std::thread([] { take_both(right, left, both_hold_one); }).detach();
  });
  EXPECT_THAT(
      replay(subject, "go").output,
      ContainsRegex("deadlock: t1 waits for a lock that t2 holds, in .*take_both.*; t2 waits "
                    "for a lock that t1 holds"));
}

TEST_F(Threads, TakingOnesOwnLockIsADeadlock) {
  const Subject subject = subject_that_runs([] {
    std::mutex mutex;
    mutex.lock();
    mutex.lock();
  });
  EXPECT_THAT(replay(subject, "go").output, HasSubstr("a lock that it holds itself"));
}

void poll_for_ever() {
  std::thread([] {
    while (true) std::this_thread::sleep_for(1ms);
  }).detach();
}

TEST_F(Threads, ATimerThatGoesOnDoesNotHideADeadlock) {
  const Subject subject = subject_that_runs([] {
    poll_for_ever();
    await_nothing();
  });
  const Verdict verdict = replay(subject, "go");
  EXPECT_THAT(verdict.output, HasSubstr("deadlock: main waits for a condition variable"));
  EXPECT_THAT(verdict.output, HasSubstr("only timers have fired"));
}

TEST_F(Threads, ALongWaitThatEndsIsNoHang) {
  const Subject subject = subject_that_runs([] {
    poll_for_ever();
    std::async(std::launch::async, [] { std::this_thread::sleep_for(24h * 7); }).get();
  });
  const Verdict verdict = replay(subject, "go");
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST_F(Threads, ALivelockIsFoundByCountingSteps) {
  const Subject subject = subject_that_runs([] {
    std::mutex mutex;
    const std::lock_guard held(mutex);
    std::thread([&] {
      while (!mutex.try_lock()) std::this_thread::yield();
    }).join();
  });
  const Verdict verdict = replay(subject, "go", {"--hang-after", "1s"});
  EXPECT_THAT(verdict.output, HasSubstr("no-hang: livelock: main waits for t1 to end"));
  EXPECT_THAT(verdict.output, HasSubstr("took 200000 steps"));
}

TEST_F(Threads, LongWorkThatReportsProgressIsNoLivelock) {
  const Subject subject = subject_that_runs([] {
    std::mutex mutex;
    for (int round = 0; round < 150'000; ++round) {
      const std::lock_guard lock(mutex);
      if (round % 1000 == 0) reclaimsim::Recorder::progress();
    }
  });
  const Verdict verdict = replay(subject, "go", {"--hang-after", "1s"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST_F(Threads, AWaitInTheKernelIsNeverAFinding) {
  const Subject subject = subject_that_runs([] {
    eventfd_t value = 0;
    eventfd_read(eventfd(0, 0), &value);
  });
  const Verdict verdict = replay(subject, "go", {"--hang-after", "2s"});
  EXPECT_EQ(verdict.exit_status, 3) << verdict.output;
  EXPECT_THAT(verdict.output, HasSubstr("a system call that is not simulated"));
}

TEST_F(Threads, ASpinThatKeepsTheAwaitedThreadOutIsNeverAFinding) {
  const Subject subject = subject_that_runs([] {
    std::atomic<bool> ready = false;
    const std::jthread other([&] { ready = true; });
    volatile std::atomic<std::uint64_t> rounds = 0;  // or clang leaves the count out
    for (std::uint64_t round = 0; !ready; ++round) rounds = round;
  });
  const Verdict verdict = replay(subject, "go", {"--hang-after", "0.3s"});
  EXPECT_EQ(verdict.exit_status, 3) << verdict.output;
  EXPECT_THAT(verdict.output, HasSubstr("put std::this_thread::yield() in its loop"));
}

TEST_F(Threads, AWaitForAThreadFromOutsideTheWorldIsNeverAFinding) {
  std::promise<void> stop;
  const std::jthread outside([&] { stop.get_future().wait(); });
  const Verdict verdict = replay(subject_that_runs(await_nothing), "go");
  stop.set_value();
  EXPECT_EQ(verdict.exit_status, 3) << verdict.output;
  EXPECT_THAT(verdict.output, HasSubstr("Start every thread inside the world"));
}

TEST_F(Threads, AWorldThatCannotCloseFails) {
  struct World : reclaimsim::World {
    ~World() override { await_nothing(); }
    std::string apply(const reclaimsim::Event& /*event*/) override { return ""; }
    void settle() override {}
    [[nodiscard]] std::vector<reclaimsim::Event> enabled() const override { return {}; }
  };
  Subject subject = subject_that_runs([] {});
  subject.open = [](const auto&, auto&) { return std::make_unique<World>(); };
  EXPECT_THAT(replay(subject, "go").output, ContainsRegex("deadlock: .*, as the world closed"));
}

TEST_F(Threads, AHangInThisProcessLeavesItFitForTheNextWorld) {
  const reclaimsim::Trace trace{.subject = "script", .events = {{"go"}}};
  EXPECT_EQ(reclaimsim::replay(subject_that_runs(await_nothing), trace).failure->property,
            "no-hang");
  EXPECT_FALSE(
      reclaimsim::replay(subject_that_runs([] { std::jthread([] {}).join(); }), trace).failure);
}

[[gnu::noinline]] void abort_on_another_thread() { std::abort(); }

TEST_F(Threads, AnAbortOnAnyThreadHasThatThreadsBacktrace) {
  const Subject subject = subject_that_runs([] { std::thread(abort_on_another_thread).join(); });
  EXPECT_THAT(replay(subject, "go").output, ContainsRegex("no-abort: .*abort_on_another_thread"));
}

}  // namespace
}  // namespace threads_test
