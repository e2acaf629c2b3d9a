// Each of what programs use must work under every schedule, and take no real time.
#include <pthread.h>
#include <semaphore.h>
#include <sys/eventfd.h>

#include <atomic>
#include <barrier>
#include <condition_variable>
#include <future>
#include <latch>
#include <mutex>
#include <random>
#include <semaphore>
#include <shared_mutex>
#include <thread>

#include "tests/threads/unit/fixture.h"

namespace threads_test {
namespace {

void on_three_threads(const std::function<void()>& body) {
  const std::jthread first(body);
  const std::jthread second(body);
  body();
}

// Two threads inside at once would lose a count.
void count_under(const std::function<void()>& enter, const std::function<void()>& leave) {
  int count = 0;
  on_three_threads([&] {
    enter();
    const int seen = count;
    std::this_thread::sleep_for(1ms);
    count = seen + 1;
    leave();
  });
  insist(count == 3, "a count is lost");
}

template <typename Mutex>
void count_under_mutex() {
  Mutex mutex;
  count_under([&] { mutex.lock(); }, [&] { mutex.unlock(); });
}

TEST_F(Threads, LocksOfEveryKindExclude) {
  expect_to_hold([] {
    count_under_mutex<std::mutex>();
    count_under_mutex<std::recursive_mutex>();
    count_under_mutex<std::timed_mutex>();
    count_under_mutex<std::shared_mutex>();
    count_under_mutex<std::shared_timed_mutex>();
    std::binary_semaphore token(1);
    count_under([&] { token.acquire(); }, [&] { token.release(); });
    sem_t semaphore = {};
    sem_init(&semaphore, 0, 1);
    count_under([&] { sem_wait(&semaphore); }, [&] { sem_post(&semaphore); });
    pthread_spinlock_t spin = {};
    pthread_spin_init(&spin, 0);
    count_under([&] { pthread_spin_lock(&spin); }, [&] { pthread_spin_unlock(&spin); });
    std::atomic_flag flag;
    count_under(
        [&] {
          while (flag.test_and_set()) std::this_thread::yield();
        },
        [&] { flag.clear(); });
  });
}

TEST_F(Threads, WithoutALockACountIsLost) {
  const Verdict verdict = replay(subject_that_runs([] { count_under([] {}, [] {}); }), "go");
  EXPECT_THAT(verdict.output, HasSubstr("a count is lost"));
}

TEST_F(Threads, LocksKeepTheRulesOfTheirKind) {
  expect_to_hold([] {
    std::recursive_mutex recursive;
    const std::lock_guard once(recursive);
    const std::lock_guard twice(recursive);
    pthread_mutex_t checking = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
    insist(pthread_mutex_lock(&checking) == 0 && pthread_mutex_lock(&checking) == EDEADLK,
           "relock");
    insist(pthread_mutex_unlock(&checking) == 0 && pthread_mutex_unlock(&checking) == EPERM,
           "unlock");
    std::shared_mutex shared;
    std::latch all_inside(3);
    on_three_threads([&] {
      const std::shared_lock reading(shared);
      all_inside.arrive_and_wait();
    });
  });
}

TEST_F(Threads, EveryTimeLimitRunsOutInSimulatedTime) {
  expect_to_hold([] {
    const auto takes_a_day = [](const char* what, const std::function<bool()>& succeeds) {
      const auto start = std::chrono::steady_clock::now();
      insist(!std::async(std::launch::async, succeeds).get(), what);
      const auto took = std::chrono::steady_clock::now() - start;
      insist(took >= 24h && took < 25h, what);
    };
    std::timed_mutex timed;
    std::shared_timed_mutex shared;
    const std::scoped_lock held(timed, shared);
    takes_a_day("timed mutex", [&] { return timed.try_lock_for(24h); });
    takes_a_day("shared mutex", [&] { return shared.try_lock_shared_for(24h); });
    takes_a_day("semaphore", [] { return std::binary_semaphore(0).try_acquire_for(24h); });
    takes_a_day("future", [] {
      std::promise<void> never;
      return never.get_future().wait_for(24h) == std::future_status::ready;
    });
    takes_a_day("condition", [] {
      std::mutex mutex;
      std::unique_lock lock(mutex);
      const auto tomorrow = std::chrono::system_clock::now() + 24h;
      return std::condition_variable().wait_until(lock, tomorrow) == std::cv_status::no_timeout;
    });
    takes_a_day("sleep", [] { return sleep(24 * 3600) != 0; });
  });
}

TEST_F(Threads, BarriersHoldEachRoundTogether) {
  expect_to_hold([] {
    std::barrier standard(3);
    pthread_barrier_t posix = {};
    pthread_barrier_init(&posix, nullptr, 3);
    std::atomic<int> arrivals = 0;
    std::atomic<int> leaders = 0;
    on_three_threads([&] {
      ++arrivals;
      standard.arrive_and_wait();
      insist(arrivals == 3, "a thread passed early");
      if (pthread_barrier_wait(&posix) != 0) ++leaders;
    });
    insist(leaders == 1, "one leads");
  });
}

TEST_F(Threads, WhatRunsOnceRunsOnceEvenIfItSleepsOrThrows) {
  expect_to_hold([] {
    std::once_flag flag;
    int tries = 0;
    int failures = 0;
    on_three_threads([&] {
      try {
        std::call_once(flag, [&] {
          std::this_thread::sleep_for(1s);
          insist(++tries > 1, "the first try fails");
        });
      } catch (const std::runtime_error&) {
        ++failures;
      }
      static const int kSlowlyMade = (std::this_thread::sleep_for(1s), 7);
      insist(kSlowlyMade == 7, "a static was used before it was made");
    });
    insist(tries == 2 && failures == 1, "call_once");
  });
}

TEST_F(Threads, DestructorsOfThreadLocalsRunInTurnAndBeforeTheJoin) {
  expect_to_hold([] {
    struct Farewell {
      ~Farewell() {
        std::this_thread::sleep_for(1h);
        *said = true;
      }
      bool* said = nullptr;
    };
    bool said = false;
    std::thread([&] {
      thread_local Farewell farewell;
      farewell.said = &said;
    }).join();
    insist(said, "the join came first");
  });
}

TEST_F(Threads, PosixThreadsReturnExitAndDetach) {
  expect_to_hold([] {
    pthread_t thread = {};
    int answer = 0;
    void* result = nullptr;
    pthread_create(&thread, nullptr, [](void* given) -> void* { pthread_exit(given); }, &answer);
    insist(pthread_join(thread, &result) == 0 && result == &answer, "the result is lost");
    std::promise<void> done;
    std::future<void> awaited = done.get_future();
    std::thread([done = std::move(done)]() mutable { done.set_value_at_thread_exit(); }).detach();
    awaited.get();
  });
}

TEST_F(Threads, LoopsThatPollLetTheAwaitedThreadRun) {
  const auto await_with = [](const std::function<void()>& between_looks) {
    std::atomic<bool> ready = false;
    const std::jthread slow([&] {
      std::this_thread::sleep_for(10s);
      ready = true;
    });
    while (!ready) between_looks();
  };
  expect_to_hold([&] { await_with([] { std::this_thread::sleep_for(1ms); }); }, "1..4");
  expect_to_hold([&] { await_with([] { std::this_thread::yield(); }); }, "1..4");
  std::mutex mutex;
  const Verdict verdict = replay(
      subject_that_runs([&] { await_with([&] { const std::lock_guard lock(mutex); }); }), "go");
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST_F(Threads, ABareSpinAndABlockedSystemCallLetOthersRun) {
  expect_to_hold(
      [] {
        std::atomic<bool> ready = false;
        const int signal = eventfd(0, 0);
        const std::jthread other([&] {
          ready = true;
          std::this_thread::sleep_for(1us);
          eventfd_write(signal, 1);
        });
        while (!ready) {
        }
        eventfd_t value = 0;
        eventfd_read(signal, &value);
        close(signal);
      },
      "1..4");
}

TEST_F(Threads, NothingTellsOneProcessFromAnother) {
  const Subject subject = subject_that_runs([] {
    std::ostringstream facts;
    facts << std::random_device()() << ' ' << getpid() << ' ' << gettid() << ' ' << time(nullptr)
          << ' ' << std::this_thread::get_id() << ' ' << std::thread::hardware_concurrency() << ' '
          << std::chrono::steady_clock::now().time_since_epoch().count();
    throw std::runtime_error(facts.str());
  });
  replay(subject, "go");
  const Json first = report_["failures"][0]["message"];
  replay(subject, "go");
  EXPECT_THAT(first.get<std::string>(), HasSubstr(" 1700000000 "));
  EXPECT_EQ(report_["failures"][0]["message"], first);
}

}  // namespace
}  // namespace threads_test
