#include "sim/search/process.h"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

namespace reclaimsim {
namespace {

// A peer that has died shows in the next receive.
void send_frame(int socket, std::string_view payload) {
  const std::size_t size = payload.size();
  std::string frame(reinterpret_cast<const char*>(&size), sizeof size);
  frame += payload;
  for (std::string_view rest = frame; !rest.empty();) {
    const ssize_t sent = send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    if (sent > 0) rest.remove_prefix(sent);
  }
}

bool receive_bytes(int socket, char* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t received = recv(socket, bytes + done, size - done, 0);
    if (received == 0 || (received < 0 && errno != EINTR)) return false;
    if (received > 0) done += received;
  }
  return true;
}

std::optional<std::string> receive_frame(int socket) {
  std::size_t size = 0;
  if (!receive_bytes(socket, reinterpret_cast<char*>(&size), sizeof size)) return std::nullopt;
  std::string payload(size, '\0');
  if (!receive_bytes(socket, payload.data(), size)) return std::nullopt;
  return payload;
}

// noexcept: an exception must not unwind into the child's copy of the parent's stack.
// NOLINTNEXTLINE(bugprone-exception-escape)
[[noreturn]] void be_child(pid_t parent, int socket, const CapturedOutput& output,
                           const std::function<std::string(std::string_view)>& serve) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(0);
  // Ctrl-C and batch systems signal the whole group. The parent decides what stops.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  // Shrinking an abort would otherwise leave hundreds of core files.
  const rlimit no_core = {};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(output.descriptor(), STDOUT_FILENO);
  dup2(output.descriptor(), STDERR_FILENO);
  while (const std::optional<std::string> request = receive_frame(socket)) {
    output.clear();
    send_frame(socket, serve(*request));
  }
  _exit(0);
}

}  // namespace

Process::Process(const std::function<std::string(std::string_view)>& serve) {
  int sockets[2] = {-1, -1};
  const pid_t parent = getpid();
  std::fflush(nullptr);
  id_ = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 ? fork() : -1;
  if (id_ < 0) {
    const int error = errno;
    for (const int descriptor : sockets) close(descriptor);
    throw std::system_error(error, std::generic_category(), "cannot start a worker");
  }
  if (id_ == 0) {
    close(sockets[0]);
    be_child(parent, sockets[1], output_, serve);
  }
  close(sockets[1]);
  socket_ = sockets[0];
}

Process::~Process() {
  if (id_ != 0) end();
  close(socket_);
}

void Process::send(std::string_view request) const { send_frame(socket_, request); }

std::optional<std::string> Process::receive() const { return receive_frame(socket_); }

std::string Process::end() {
  int status = 0;
  kill(id_, SIGKILL);
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  return ending_words(status);
}

void Process::abort() const {
  if (tgkill(id_, id_, SIGABRT) != 0) return;
  pollfd closing{.fd = socket_, .events = POLLIN, .revents = 0};
  poll(&closing, 1, 1000);
}

}  // namespace reclaimsim
