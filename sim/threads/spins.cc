#include "sim/threads/spins.h"

#include <ucontext.h>

#include <array>
#include <csignal>
#include <cstring>
#include <ctime>
#include <span>
#include <utility>

namespace reclaimsim::threads {
namespace {

// Ignored by default, and of little use to programs.
constexpr int kSampleSignal = SIGURG;

struct Sample {
  std::uint64_t state = 0;  // a hash of the registers and the top of the stack
  bool in_system_call = false;
};

__attribute__((no_sanitize("address"))) Sample sample_of(const ucontext_t& context) {
#if defined(__x86_64__)
  const std::span registers(context.uc_mcontext.gregs, REG_RIP + 1);
  const auto position = context.uc_mcontext.gregs[REG_RIP];
  const auto stack = context.uc_mcontext.gregs[REG_RSP];
  constexpr std::array<unsigned char, 2> kSystemCall = {0x0f, 0x05};
#elif defined(__aarch64__)
  const std::span registers(context.uc_mcontext.regs);
  const auto position = context.uc_mcontext.pc;
  const auto stack = context.uc_mcontext.sp;
  constexpr std::array<unsigned char, 4> kSystemCall = {0x01, 0x00, 0x00, 0xd4};
#else
#error "reclaimsim runs on x86-64 and on 64-bit ARM"
#endif
  Sample sample{.state = static_cast<std::uint64_t>(position)};
  for (const auto value : registers) {
    sample.state = (sample.state ^ static_cast<std::uint64_t>(value)) * 0x100'0000'01b3;
  }
  // A loop's counter may live in memory. Code may use the first few words below the pointer too.
  const auto* top =
      reinterpret_cast<const std::uint64_t*>(stack);  // NOLINT(performance-no-int-to-ptr)
  for (const std::uint64_t* word = top - 16; word < top + 128; ++word) {
    sample.state = (sample.state ^ *word) * 0x100'0000'01b3;
  }
  // An interrupted call is either about to be made again, or just past.
  const auto* code = reinterpret_cast<const char*>(position);  // NOLINT(performance-no-int-to-ptr)
  for (const char* start : {code, code - kSystemCall.size()}) {
    if (std::memcmp(start, kSystemCall.data(), kSystemCall.size()) == 0) {
      sample.in_system_call = true;
    }
  }
  return sample;
}

struct Samples {
  std::uint64_t step = 0;  // all were taken since this one
  std::size_t count = 0;
  std::array<std::uint64_t, 64> recent = {};
};

// On a crowded machine, one signal may follow another with no instruction between them.
bool has_run_since_last_asked() {
  constexpr std::int64_t kLeastNanoseconds = 100'000;
  static constinit thread_local std::int64_t last = 0;
  const Unscheduled real_clock;
  timespec used = {};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  const std::int64_t now = used.tv_sec * 1'000'000'000 + used.tv_nsec;
  return now - std::exchange(last, now) >= kLeastNanoseconds;
}

void take_sample(int /*signal*/, siginfo_t* /*cause*/, void* context) {
  static constinit thread_local Samples samples;
  // A thread mostly goes back to the spin that it was taken from, which is then known at once.
  static constinit thread_local decltype(Samples::recent) last_spin = {};
  Thread* const self = scheduled_thread();
  if (self == nullptr) return;
  if (samples.step != self->scheduler->all_steps()) samples = {self->scheduler->all_steps()};
  const Sample sample = sample_of(*static_cast<const ucontext_t*>(context));
  if (!has_run_since_last_asked() && !sample.in_system_call) return;
  samples.recent[samples.count++ % samples.recent.size()] = sample.state;
  constexpr std::ptrdiff_t kTellingRepeats = 4;
  if (std::ranges::count(samples.recent, sample.state) >= kTellingRepeats) {
    last_spin = samples.recent;
  } else if (std::ranges::count(last_spin, sample.state) < 2) {
    return;
  }
  self->stuck_in_system_call = sample.in_system_call;
  Scheduler::interrupt_spin(*self);
}

}  // namespace

void look_for_spin(Thread& running) {
  [[maybe_unused]] static const int kInstalled = [] {
    struct sigaction action = {};
    action.sa_sigaction = take_sample;
    action.sa_flags = SA_SIGINFO | SA_RESTART;
    return sigaction(kSampleSignal, &action, nullptr);
  }();
  pthread_kill(running.handle, kSampleSignal);
}

bool running_thread_holds_up_others() {
  if (controlled_scheduler == nullptr) return false;
  return std::ranges::any_of(controlled_scheduler->threads(), [](const auto& other) {
    const bool would_wake = other->wait.deadline != kNever && !other->of_rocksdb;
    return other.get() != controlled_scheduler->running() && other->is_alive() &&
           (!other->is_waiting() || would_wake || other->wait.what == Wait::For::idleness);
  });
}

bool signal_running_thread(int signal) {
  const Thread* running =
      controlled_scheduler == nullptr ? nullptr : controlled_scheduler->running();
  return running != nullptr && pthread_kill(running->handle, signal) == 0;
}

}  // namespace reclaimsim::threads
