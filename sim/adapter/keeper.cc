#include "sim/adapter/keeper.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <optional>
#include <vector>

#include "sim/search/captured_output.h"
#include "sim/search/descendants.h"

namespace reclaimsim {
namespace {

constexpr std::array kStopSignals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};

// A copy of another pipe's end would keep its reader from seeing the end of input.
void close_all_but(const KeeperEnds& ends) {
  const std::array kept = {ends.input,    ends.output, ends.log,
                           ends.lifeline, ends.ending, ends.presence};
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

void tell_ending(const KeeperEnds& ends, const std::string& words) {
  [[maybe_unused]] const ssize_t written = write(ends.ending, words.data(), words.size());
}

[[noreturn]] void become_adapter(const std::string& program, const KeeperEnds& ends,
                                 const std::string& directory) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : kStopSignals) std::signal(signal, SIG_DFL);
  setenv("TMPDIR", directory.c_str(), 1);
  dup2(ends.input, STDIN_FILENO);
  dup2(ends.output, STDOUT_FILENO);
  dup2(ends.log, STDERR_FILENO);
  execlp(program.c_str(), program.c_str(), nullptr);
  tell_ending(ends, std::string("cannot be run (") + std::strerror(errno) + "), and ");
  _exit(127);
}

// Nothing if it is still there a while after the end of its input.
std::optional<int> await_exit(pid_t adapter, int lifeline) {
  constexpr int kLookEveryMs = 10;
  int looks_left = 1000 / kLookEveryMs;
  for (pollfd harness{.fd = lifeline, .events = POLLIN, .revents = 0}; looks_left > 0;) {
    int status = 0;
    const pid_t ended = waitpid(-1, &status, WNOHANG);
    if (ended == adapter) return status;
    if (ended > 0) continue;
    if (harness.fd < 0) --looks_left;
    if (poll(&harness, 1, harness.fd < 0 ? kLookEveryMs : 5 * kLookEveryMs) > 0) harness.fd = -1;
  }
  return std::nullopt;
}

void end_descendants() {
  do {
    for (const pid_t process : descendants_of(getpid())) kill(process, SIGKILL);
  } while (waitpid(-1, nullptr, 0) > 0 || errno == EINTR);
}

// noexcept: an exception must not unwind into this copy of the harness's stack.
// NOLINTNEXTLINE(bugprone-exception-escape)
[[noreturn]] void be_keeper(const std::string& program, const KeeperEnds& ends) noexcept {
  // Away from Ctrl-C, on which the harness decides; and the parent of whatever the adapter orphans.
  setsid();
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  for (const int signal : kStopSignals) std::signal(signal, SIG_IGN);
  close_all_but(ends);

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
  if (const std::optional<int> status =
          adapter < 0 ? std::nullopt : await_exit(adapter, ends.lifeline)) {
    tell_ending(ends, ending_words(*status));
  }
  end_descendants();
  std::error_code ignored;
  std::filesystem::remove_all(directory, ignored);
  _exit(0);
}

}  // namespace

pid_t start_keeper(const std::string& program, const KeeperEnds& ends) {
  const pid_t keeper = fork();
  if (keeper < 0)
    throw std::system_error(errno, std::generic_category(), "cannot start an adapter");
  if (keeper == 0) be_keeper(program, ends);
  return keeper;
}

}  // namespace reclaimsim
