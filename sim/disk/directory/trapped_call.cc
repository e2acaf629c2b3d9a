#include "sim/disk/directory/trapped_call.h"

#include <sys/ioctl.h>

#include <climits>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "reclaimsim/trace.h"

namespace reclaimsim::disk {

std::optional<TrappedCall> TrappedCall::receive(int listener) {
  TrappedCall call(listener);
  if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call.notice_) != 0) return std::nullopt;
  return call;
}

std::string TrappedCall::in_proc(const std::string& entry) const {
  return "/proc/" + std::to_string(thread()) + '/' + entry;
}

void TrappedCall::throw_if_forbidden() const {
  const int error = errno;
  if (error != EACCES && error != EPERM && error != EMFILE) return;
  std::uint64_t id = notice_.id;
  if (ioctl(listener_, SECCOMP_IOCTL_NOTIF_ID_VALID, &id) != 0) return;
  throw HarnessError("the disk cannot see the adapter's file calls in " + in_proc("") + ": " +
                     std::strerror(error) +
                     ". Run it as the harness's user, with kernel.yama.ptrace_scope at 0 or 1");
}

Descriptor TrappedCall::open_in_proc(const std::string& entry) const {
  Descriptor file(open(in_proc(entry).c_str(), O_RDONLY | O_CLOEXEC));
  if (file.number() < 0) throw_if_forbidden();
  return file;
}

std::string TrappedCall::text_in_proc(const std::string& entry) const {
  const Descriptor file = open_in_proc(entry);
  std::string text;
  std::array<char, 8192> block;
  for (ssize_t count = 0; (count = read(file.number(), block.data(), block.size())) > 0;) {
    text.append(block.data(), count);
  }
  return text;
}

std::string TrappedCall::some_bytes_at(std::uint64_t address, std::size_t size) const {
  std::string bytes(size, '\0');
  const ssize_t count =
      pread(open_in_proc("mem").number(), bytes.data(), size, static_cast<off_t>(address));
  bytes.resize(std::max<ssize_t>(count, 0));
  return bytes;
}

std::optional<std::string> TrappedCall::bytes_at(std::uint64_t address, std::size_t size) const {
  if (size > INT_MAX) return std::nullopt;
  std::string bytes = some_bytes_at(address, size);
  return bytes.size() == size ? std::optional(std::move(bytes)) : std::nullopt;
}

std::optional<std::string> TrappedCall::path_at(int directory, std::uint64_t address) const {
  std::string path = some_bytes_at(address, PATH_MAX);
  if (path.find('\0') == std::string::npos) return std::nullopt;
  path.resize(path.find('\0'));
  for (const std::string_view own : {"/proc/self/", "/proc/thread-self/"}) {
    if (path.starts_with(own)) return in_proc(path.substr(own.size()));
  }
  if (path.starts_with("/dev/fd/")) return in_proc(path.substr(std::strlen("/dev/")));
  if (path.starts_with('/')) return path;
  const std::string base = directory == AT_FDCWD ? "cwd" : "fd/" + std::to_string(directory);
  return in_proc(path.empty() ? base : base + '/' + path);
}

std::optional<struct stat> TrappedCall::status_of(int descriptor) const {
  struct stat status = {};
  if (stat(in_proc("fd/" + std::to_string(descriptor)).c_str(), &status) == 0) return status;
  throw_if_forbidden();
  return std::nullopt;
}

std::optional<TrappedCall::OpenFile> TrappedCall::open_file(int descriptor) const {
  std::istringstream words(text_in_proc("fdinfo/" + std::to_string(descriptor)));
  std::string label;
  OpenFile file;
  if (words >> label >> file.position >> label >> std::oct >> file.flags) return file;
  return std::nullopt;
}

std::vector<TrappedCall::Mapping> TrappedCall::shared_mappings(std::uint64_t start,
                                                               std::uint64_t end) const {
  std::vector<Mapping> mappings;
  std::istringstream lines(text_in_proc("maps"));
  for (std::string line; std::getline(lines, line);) {
    char* rest = nullptr;
    const std::uint64_t first = std::strtoull(line.c_str(), &rest, 16);
    if (first >= end || std::strtoull(rest + 1, &rest, 16) <= start) continue;
    std::istringstream words(rest);
    std::string rights;
    std::string unused;
    Mapping mapping;
    words >> rights >> unused >> unused >> mapping.inode >> std::ws;
    if (std::getline(words, mapping.path) && rights.ends_with('s')) mappings.push_back(mapping);
  }
  return mappings;
}

void TrappedCall::let_through() const {
  seccomp_notif_resp reply = {notice_.id, 0, 0, SECCOMP_USER_NOTIF_FLAG_CONTINUE};
  ioctl(listener_, SECCOMP_IOCTL_NOTIF_SEND, &reply);
}

void TrappedCall::answer(long result) const {
  seccomp_notif_resp reply = {notice_.id, std::max(result, 0L),
                              static_cast<int>(std::min(result, 0L)), 0};
  ioctl(listener_, SECCOMP_IOCTL_NOTIF_SEND, &reply);
}

void TrappedCall::answer_with(const Descriptor& file, bool closes_on_exec) const {
  seccomp_notif_addfd gift = {notice_.id, 0, static_cast<std::uint32_t>(file.number()), 0,
                              closes_on_exec ? std::uint32_t{O_CLOEXEC} : 0};
  int number = -1;
  do {
    number = ioctl(listener_, SECCOMP_IOCTL_NOTIF_ADDFD, &gift);
  } while (number < 0 && errno == EINTR);
  answer(number < 0 ? -errno : number);
}

}  // namespace reclaimsim::disk
