#include "sim/adapter/keeper.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <optional>
#include <vector>

#include "sim/adapter/courier.h"
#include "sim/disk/directory/door.h"
#include "sim/search/captured_output.h"
#include "sim/search/descendants.h"

namespace reclaimsim {
namespace {

constexpr std::array kStopSignals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};

// A copy of another pipe's end would keep its reader from seeing the end of input.
void close_all_but(std::initializer_list<int> kept) {
  std::vector<int> inherited;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
    inherited.push_back(std::stoi(entry.path().filename()));
  }
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int number : inherited) {
    if (number == nothing || std::ranges::find(kept, number) != kept.end()) continue;
    number <= STDERR_FILENO ? dup2(nothing, number) : close(number);
  }
}

// Away from Ctrl-C, on which the harness decides.
void leave_session() {
  setsid();
  for (const int signal : kStopSignals) std::signal(signal, SIG_IGN);
}

sigset_t awaited_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  sigaddset(&signals, kKillAdapterSignal);
  return signals;
}

void tell_ending(const KeeperEnds& ends, const std::string& words) {
  [[maybe_unused]] const ssize_t written = write(ends.ending, words.data(), words.size());
}

[[noreturn]] void become_adapter(const std::string& program, const KeeperEnds& ends,
                                 const std::string& directory) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : kStopSignals) std::signal(signal, SIG_DFL);
  const sigset_t awaited = awaited_signals();
  sigprocmask(SIG_UNBLOCK, &awaited, nullptr);
  setenv("TMPDIR", directory.c_str(), 1);
  dup2(ends.input, STDIN_FILENO);
  dup2(ends.output, STDOUT_FILENO);
  dup2(ends.log, STDERR_FILENO);
  if (ends.courier >= 0 && !send_descriptor(ends.courier, disk::trap_file_calls())) _exit(127);
  execlp(program.c_str(), program.c_str(), nullptr);
  tell_ending(ends, std::string("cannot be run (") + std::strerror(errno) + "), and ");
  _exit(127);
}

// Nothing if it is to be killed, or is still there a while after the end of its input.
std::optional<int> await_exit(pid_t adapter, int lifeline) {
  constexpr int kGraceMs = 1000;
  const sigset_t awaited = awaited_signals();
  std::array<pollfd, 2> watched = {{{signalfd(-1, &awaited, 0), POLLIN, 0}, {lifeline, POLLIN, 0}}};
  auto& [signals, harness] = watched;
  std::chrono::steady_clock::time_point deadline;
  while (true) {
    int status = 0;
    const pid_t ended = waitpid(-1, &status, WNOHANG);
    if (ended == adapter) return status;
    if (ended > 0) continue;
    if (harness.fd < 0 && std::chrono::steady_clock::now() >= deadline) return std::nullopt;
    poll(watched.data(), watched.size(), harness.fd < 0 ? kGraceMs / 10 : -1);
    if (harness.revents != 0) {
      harness.fd = -1;
      deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(kGraceMs);
    }
    signalfd_siginfo signal = {};
    if (signals.revents != 0 && read(signals.fd, &signal, sizeof signal) > 0 &&
        signal.ssi_signo == kKillAdapterSignal) {
      return std::nullopt;
    }
  }
}

void end_descendants() {
  // Listing all processes is slow, and most adapters leave none.
  while (waitpid(-1, nullptr, WNOHANG) >= 0) {
    const std::vector<pid_t> left = descendants_of(getpid());
    for (const pid_t process : left) kill(process, SIGKILL);
    if (!left.empty()) waitpid(-1, nullptr, 0);
  }
}

// noexcept: an exception must not unwind into this copy of the harness's stack.
// NOLINTNEXTLINE(bugprone-exception-escape)
[[noreturn]] void be_keeper(const std::string& program, const KeeperEnds& ends) noexcept {
  leave_session();
  const sigset_t awaited = awaited_signals();
  sigprocmask(SIG_BLOCK, &awaited, nullptr);
  // The parent of whatever the adapter orphans.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  close_all_but(
      {ends.input, ends.output, ends.log, ends.lifeline, ends.ending, ends.presence, ends.courier});

  const char* const base = std::getenv("TMPDIR");
  const std::string parent = base == nullptr || *base == '\0' ? "/tmp" : base;
  std::string directory = parent + "/reclaimsim-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) {
    tell_ending(ends, "cannot have a directory in " + parent + ": " + std::strerror(errno));
    _exit(0);
  }
  const pid_t adapter = fork();
  if (adapter == 0) become_adapter(program, ends, directory);
  if (adapter < 0) tell_ending(ends, std::string("cannot be forked: ") + std::strerror(errno));
  close(ends.input);
  close(ends.output);
  if (ends.courier >= 0) close(ends.courier);
  if (const std::optional<int> status =
          adapter < 0 ? std::nullopt : await_exit(adapter, ends.lifeline)) {
    tell_ending(ends, ending_words(*status));
  } else if (adapter > 0) {
    kill(adapter, SIGKILL);
    waitpid(adapter, nullptr, 0);
  }
  end_descendants();
  std::error_code ignored;
  std::filesystem::remove_all(directory, ignored);
  _exit(0);
}

// NOLINTNEXTLINE(bugprone-exception-escape)
[[noreturn]] void be_janitor(const std::string& directory, int lifeline, int presence) noexcept {
  leave_session();
  close_all_but({lifeline, presence});
  for (pollfd users{.fd = lifeline, .events = POLLIN, .revents = 0}; poll(&users, 1, -1) <= 0;) {
  }
  std::error_code ignored;
  std::filesystem::remove_all(directory, ignored);
  _exit(0);
}

pid_t fork_helper() {
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start an adapter");
  return child;
}

}  // namespace

pid_t start_keeper(const std::string& program, const KeeperEnds& ends) {
  const pid_t keeper = fork_helper();
  if (keeper == 0) be_keeper(program, ends);
  return keeper;
}

pid_t start_janitor(const std::string& directory, int lifeline, int presence) {
  const pid_t janitor = fork_helper();
  if (janitor == 0) be_janitor(directory, lifeline, presence);
  return janitor;
}

}  // namespace reclaimsim
