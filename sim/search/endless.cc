#include "sim/search/endless.h"

#include <elf.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <linux/futex.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>

#include "reclaimsim/hasher.h"
#include "sim/core/descriptor.h"
#include "sim/search/descendants.h"

namespace reclaimsim {
namespace {

std::string proc_path(pid_t task, std::string_view name) {
  return fmt::format("/proc/{}/{}", task, name);
}

bool is_in_untimed_wait(pid_t thread) {
  std::ifstream call(proc_path(thread, "syscall"));
  long number = -1;
  std::uint64_t address = 0;
  std::uint64_t operation = 0;
  std::uint64_t value = 0;
  std::uint64_t deadline = 1;
  call >> number >> std::hex >> address >> operation >> value >> deadline;
  return call && number == SYS_futex && (operation & FUTEX_PRIVATE_FLAG) != 0 && deadline == 0;
}

// Those that could run of themselves. Nothing if that cannot be told.
std::optional<std::vector<pid_t>> active_threads(pid_t process) {
  std::vector<pid_t> active;
  std::error_code error;
  std::filesystem::directory_iterator task(proc_path(process, "task"), error);
  for (; !error && task != std::filesystem::directory_iterator(); task.increment(error)) {
    const pid_t thread = std::stoi(task->path().filename());
    if (!is_in_untimed_wait(thread)) active.push_back(thread);
  }
  if (error || !descendants_of(process).empty()) return std::nullopt;
  return active;
}

#if defined(__x86_64__)

struct Region {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  std::string rights = {};
  bool is_clock = false;
};

std::vector<Region> regions_of(pid_t process) {
  std::vector<Region> regions;
  std::ifstream maps(proc_path(process, "maps"));
  for (std::string line; std::getline(maps, line);) {
    Region& region = regions.emplace_back(Region{.is_clock = line.ends_with("[vdso]")});
    char dash = 0;
    std::istringstream(line) >> std::hex >> region.start >> dash >> region.end >> region.rights;
  }
  return regions;
}

// A thread that stands still for as long as this lasts.
class SteppedThread {
 public:
  explicit SteppedThread(pid_t thread)
      : thread_(thread),
        is_attached_(ptrace(PTRACE_SEIZE, thread, nullptr, nullptr) == 0),
        is_held_(is_attached_ && ptrace(PTRACE_INTERRUPT, thread, nullptr, nullptr) == 0 &&
                 await_stop() && !is_in_system_call()),
        regions_(regions_of(thread)) {}
  SteppedThread(const SteppedThread&) = delete;
  SteppedThread& operator=(const SteppedThread&) = delete;
  ~SteppedThread() {
    if (is_attached_) ptrace(PTRACE_DETACH, thread_, nullptr, pending_signal_);
  }

  // Steps until the general registers are as they are now.
  bool comes_round(int most_steps) {
    const user_regs_struct start = registers();
    user_regs_struct now = start;
    for (int steps = 0; is_held_ && steps < most_steps && sees_only_memory(now); ++steps) {
      is_held_ = ptrace(PTRACE_SINGLESTEP, thread_, nullptr, nullptr) == 0 && await_stop();
      now = registers();
      if (std::memcmp(&now, &start, sizeof now) == 0) return is_held_;
    }
    return false;
  }

  // Of the other registers, and of all the memory that it can change.
  [[nodiscard]] std::optional<Hash> digest() const {
    constexpr std::uint64_t kMostBytes = std::uint64_t{4} << 30U;
    std::string bytes(std::size_t{1} << 14U, '\0');
    iovec room{bytes.data(), bytes.size()};
    if (ptrace(PTRACE_GETREGSET, thread_, NT_X86_XSTATE, &room) != 0) return std::nullopt;
    Hasher hasher;
    hasher.add(bytes);
    for (const Region& region : regions_) {
      if (!region.rights.starts_with("rw")) continue;
      if (region.end - region.start > kMostBytes || !add_pages(region, hasher)) return std::nullopt;
    }
    return hasher.finish();
  }

 private:
  // An exit is left for the process's owner to collect.
  bool await_stop() {
    siginfo_t change = {};
    if (waitid(P_PID, thread_, &change, WSTOPPED | WEXITED | WNOWAIT | __WALL) != 0 ||
        change.si_code != CLD_TRAPPED) {
      return false;
    }
    int status = 0;
    waitpid(thread_, &status, __WALL);
    const bool is_ours = WSTOPSIG(status) == SIGTRAP;
    if (!is_ours && status >> 16 == 0) pending_signal_ = WSTOPSIG(status);
    return is_ours;
  }

  // A step would make the call again, and might then wait for ever.
  [[nodiscard]] bool is_in_system_call() const {
    user_regs_struct all = {};
    return ptrace(PTRACE_GETREGS, thread_, nullptr, &all) != 0 ||
           static_cast<std::int64_t>(all.orig_rax) >= 0;
  }

  [[nodiscard]] user_regs_struct registers() const {
    user_regs_struct all = {};
    ptrace(PTRACE_GETREGS, thread_, nullptr, &all);
    all.orig_rax = 0;     // it tells how the kernel was entered
    all.eflags &= 0xcd5;  // those of arithmetic, and the direction
    return all;
  }

  [[nodiscard]] bool sees_only_memory(const user_regs_struct& now) const {
    const long word = ptrace(PTRACE_PEEKTEXT, thread_, now.rip, nullptr);
    std::string_view code(reinterpret_cast<const char*>(&word), sizeof word);
    while (code.size() > 2 && (code[0] == 0x66 || (code[0] & 0xf0) == 0x40)) code.remove_prefix(1);
    // syscall, rdtsc, rdtscp and rdrand.
    for (const std::string_view start : {"\x0f\x05", "\x0f\x31", "\x0f\x01", "\x0f\xc7"}) {
      if (code.starts_with(start)) return false;
    }
    return std::ranges::none_of(regions_, [&](const Region& region) {
      return region.is_clock && region.start <= now.rip && now.rip < region.end;
    });
  }

  // Only those that were ever touched, since most of a heap is not.
  bool add_pages(const Region& region, Hasher& hasher) const {
    constexpr std::uint64_t kPresentOrSwapped = std::uint64_t{3} << 62U;
    const Descriptor map(open(proc_path(thread_, "pagemap").c_str(), O_RDONLY | O_CLOEXEC));
    std::vector<std::uint64_t> entries((region.end - region.start) / PAGE_SIZE);
    const auto map_bytes = static_cast<ssize_t>(entries.size() * sizeof entries[0]);
    const auto offset = static_cast<off_t>(region.start / PAGE_SIZE * sizeof entries[0]);
    if (pread(map.number(), entries.data(), map_bytes, offset) != map_bytes) return false;
    std::array<char, PAGE_SIZE> page = {};
    for (std::size_t index = 0; index < entries.size(); ++index) {
      if ((entries[index] & kPresentOrSwapped) == 0) continue;
      const iovec here{page.data(), page.size()};
      // NOLINTNEXTLINE(performance-no-int-to-ptr): an address of the other process
      const iovec there{reinterpret_cast<void*>(region.start + index * PAGE_SIZE), page.size()};
      if (process_vm_readv(thread_, &here, 1, &there, 1, 0) < 0) return false;
      hasher.add(std::string_view(page.data(), page.size()));
    }
    return true;
  }

  pid_t thread_;
  long pending_signal_ = 0;
  bool is_attached_;
  bool is_held_;
  std::vector<Region> regions_;
};

bool repeats_its_state(pid_t thread, int most_steps) {
  SteppedThread stepped(thread);
  if (!stepped.comes_round(most_steps)) return false;
  const std::optional<Hash> before = stepped.digest();
  return before && stepped.comes_round(most_steps) && stepped.digest() == before;
}

#else

bool repeats_its_state(pid_t /*thread*/, int /*most_steps*/) { return false; }

#endif

}  // namespace

bool waits_for_ever(pid_t process) {
  const std::optional<std::vector<pid_t>> active = active_threads(process);
  return active && active->empty();
}

bool loops_for_ever(pid_t process, int most_steps) {
  const std::optional<std::vector<pid_t>> active = active_threads(process);
  return active == std::vector{process} && repeats_its_state(process, most_steps) &&
         active_threads(process) == active;
}

}  // namespace reclaimsim
