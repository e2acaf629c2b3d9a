#include "sim/search/endless.h"

#include <gtest/gtest.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <mutex>

namespace reclaimsim {
namespace {

// Whether one of many tries says so of a child that does this.
bool is_shown(bool (*proof)(pid_t), void (*work)()) {
  const pid_t child = fork();
  if (child == 0) work();
  bool shown = false;
  for (int tries = 0; tries < 20 && !shown; ++tries) {
    usleep(10'000);
    shown = proof(child);
  }
  EXPECT_EQ(waitpid(child, nullptr, WNOHANG), 0) << "it goes on afterwards";
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  return shown;
}

bool can_step_children() {
#if !defined(__x86_64__) || \
    defined(__clang__)  // the latter has the sanitizers, whose memory is vast
  return false;
#else
  return is_shown([](pid_t child) { return ptrace(PTRACE_SEIZE, child, nullptr, nullptr) == 0; },
                  [] { pause(); });
#endif
}

bool loops_soon(pid_t child) { return loops_for_ever(child, 300); }

volatile std::uint64_t endless_counter = 0;

TEST(Endless, ALoopThatChangesNothingIsShownToBe) {
  if (!can_step_children()) GTEST_SKIP();
  EXPECT_TRUE(is_shown(loops_soon, [] {
    while (endless_counter == 0) endless_counter = 0;
  }));
}

TEST(Endless, ALoopThatCountsInMemoryOrWatchesTheClockIsNot) {
  EXPECT_FALSE(is_shown(loops_soon, [] {
    for (;;) __atomic_add_fetch(&endless_counter, 1, __ATOMIC_RELAXED);
  }));
  EXPECT_FALSE(is_shown(loops_soon, [] {
    while (std::time(nullptr) > 0) endless_counter = 0;
  }));
  EXPECT_FALSE(is_shown(loops_soon, [] { pause(); }));
}

TEST(Endless, AWaitForOneselfIsAndASleepIsNot) {
  EXPECT_FALSE(is_shown(waits_for_ever, [] { sleep(100); }));
  if (!can_step_children()) GTEST_SKIP();
  EXPECT_TRUE(is_shown(waits_for_ever, [] {
    std::mutex mutex;
    for (;;) mutex.lock();
  }));
}

}  // namespace
}  // namespace reclaimsim
