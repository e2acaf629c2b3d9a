#include "sim/search/backtrace.h"

#include <cxxabi.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include RECLAIMSIM_BACKTRACE_HEADER

#include "sim/search/shared_memory.h"
#include "sim/threads/hook.h"
#include "sim/threads/spins.h"

namespace reclaimsim {

constexpr int kMostFrames = 64;

struct Backtrace::Addresses {
  std::array<void*, kMostFrames> innermost_first;
  int count;
  int signal;
  bool held_up_other_threads;
};

namespace {

Backtrace::Addresses* recorded_addresses = nullptr;
std::array<struct sigaction, NSIG> earlier_actions;

void record_addresses(int signal, siginfo_t* cause, void* /*context*/) {
  auto& [addresses, count, first_signal, held_up_other_threads] = *recorded_addresses;
  // The parent aborts a hang by signalling the first thread, which only waits for the one that
  // runs.
  if (threads::running_thread_holds_up_others()) held_up_other_threads = true;
  if (signal == SIGABRT && threads::signal_running_thread(signal)) return;
  if (count == 0) {
    first_signal = signal;
    count = backtrace(addresses.data(), kMostFrames);
  }
  sigaction(signal, &earlier_actions[signal], nullptr);
  // A faulting instruction runs again by itself, so that a sanitizer sees the real fault.
  if (cause->si_code <= 0) std::raise(signal);
}

// Without its parameters, which fill lines and seldom tell two functions apart.
std::string readable_name(const char* symbol) {
  const std::unique_ptr<char, decltype(&std::free)> demangled(
      abi::__cxa_demangle(symbol, nullptr, nullptr, nullptr), &std::free);
  std::string name = demangled ? demangled.get() : symbol;
  constexpr std::string_view kUnnamed = "(anonymous namespace)::";
  for (std::size_t at = 0; (at = name.find(kUnnamed)) != std::string::npos;) {
    name.erase(at, kUnnamed.size());
  }
  constexpr std::size_t kLongestName = 160;
  return name.substr(0, std::min(name.find('('), kLongestName));
}

Frame look_up(std::uintptr_t address, const std::string& module, std::uintptr_t module_start) {
  const auto ignore_error = [](void*, const char*, int) {};
  static backtrace_state* const symbols = backtrace_create_state(nullptr, 0, ignore_error, nullptr);
  Frame frame{module, fmt::format("+{:#x}", address - module_start)};
  backtrace_syminfo(
      symbols, address,
      [](void* into, std::uintptr_t at, const char* symbol, std::uintptr_t start, std::uintptr_t) {
        if (symbol == nullptr) return;
        *static_cast<Frame*>(into) = {readable_name(symbol), fmt::format("+{:#x}", at - start)};
      },
      ignore_error, &frame);
  backtrace_pcinfo(
      symbols, address,
      [](void* into, std::uintptr_t, const char* file, int line, const char*) {
        if (file != nullptr)
          static_cast<Frame*>(into)->place = fmt::format(" at {}:{}", file, line);
        return 1;
      },
      ignore_error, &frame);
  return frame;
}

bool is_runtime(std::string_view module) {
  constexpr std::array kRuntimes = {"libc.so", "libstdc++.so", "libgcc_s.so", "linux-vdso.so"};
  return std::ranges::any_of(kRuntimes, [&](const char* name) { return module.starts_with(name); });
}

}  // namespace

Backtrace::Backtrace() : addresses_(shared_with_children<Addresses>()) {}

void Backtrace::record_on_fatal_signals() {
  recorded_addresses = addresses_.get();
  // The first call loads the unwinder, which a signal handler must not do.
  backtrace(addresses_->innermost_first.data(), 1);
  addresses_->count = 0;
  addresses_->signal = 0;
  addresses_->held_up_other_threads = false;

  // A stack of its own, for when the worker's has overflowed.
  static std::array<char, std::size_t{256} << 10U> handler_stack;
  const stack_t stack{
      .ss_sp = handler_stack.data(), .ss_flags = 0, .ss_size = handler_stack.size()};
  sigaltstack(&stack, nullptr);
  struct sigaction action = {};
  action.sa_sigaction = record_addresses;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
    sigaction(signal, &action, &earlier_actions[signal]);
  }
}

bool Backtrace::held_up_other_threads() const { return addresses_->held_up_other_threads; }

int Backtrace::signal() const { return addresses_->signal; }

std::vector<Frame> Backtrace::frames() const {
  std::vector<Frame> frames;
  const int count = std::clamp<int>(addresses_->count, 0, kMostFrames);
  // The handler's own frames end with the C library's, through which it would return.
  int past_handler = -1;
  for (int index = 0; index < count; ++index) {
    void* const address = addresses_->innermost_first[index];
    Dl_info found = {};
    const std::string module = dladdr(address, &found) == 0
                                   ? "unknown code"
                                   : std::filesystem::path(found.dli_fname).filename().string();
    if (past_handler < 0 && is_runtime(module)) past_handler = index + 1;
    if (past_handler < 0 || is_runtime(module)) continue;
    if (threads::is_in_hook(address)) continue;
    // All but the interrupted one are return addresses, which lie just past their call.
    frames.push_back(
        look_up(reinterpret_cast<std::uintptr_t>(address) - (index == past_handler ? 0 : 1), module,
                reinterpret_cast<std::uintptr_t>(found.dli_fbase)));
    const std::string& function = frames.back().function;
    if (function.starts_with("reclaimsim::threads::")) {
      frames.pop_back();
    } else if (function.starts_with("reclaimsim::Executor::") ||
               function.find("reclaimsim::schedule::") != std::string::npos) {
      if (frames.size() > 1) frames.pop_back();
      break;
    }
  }
  return frames;
}

}  // namespace reclaimsim
