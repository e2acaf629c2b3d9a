// Closing, duplicating, locking and asking about a descriptor.
#include <linux/fs.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdarg>
#include <ctime>
#include <span>
#include <string>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

bool is_in_table(int descriptor) { return kind_of_descriptor(descriptor) != DescriptorKind::real; }

// `duplicate` is the real call, which gives the new number.
template <typename Duplicate>
int duplicate_descriptor(const char* call, int old, const Duplicate& duplicate) {
  const bool is_ours = is_in_table(old);
  const Session session;
  const OpenDescriptor source = find_descriptor(old);
  if (source.file && !source.file->is_open()) return static_cast<int>(to_libc(call, {}, -EBADF));
  const int copy = duplicate();
  if (copy < 0 || copy == old) return copy;
  forget_descriptors(copy, copy);
  return is_ours ? static_cast<int>(to_libc(call, {}, add_descriptor(copy, source))) : copy;
}

template <typename Duplicate>
int duplicate_onto(const char* call, int old, int wanted, const Duplicate& duplicate) {
  if (!is_in_table(old) && !is_in_table(wanted)) return duplicate();
  // The C library's own streams read and write those without the hooks.
  if (is_simulated(old) && old != wanted && wanted >= 0 && wanted <= STDERR_FILENO) {
    return refuse_call_on(std::string(call) + " onto a standard stream", old);
  }
  return duplicate_descriptor(call, old, duplicate);
}

// Waits by sleeping, which is simulated on a scheduled thread.
template <typename Try>
int lock_simulated(const char* call, int descriptor, bool waits, const Try& try_lock) {
  constexpr timespec kPause = {.tv_sec = 0, .tv_nsec = 1'000'000};
  while (on_file(call, threads::Action::lock, descriptor, try_lock) != 0) {
    if (!waits || errno != EAGAIN) return -1;
    nanosleep(&kPause, nullptr);
  }
  return 0;
}

int control_locks(int descriptor, int command, struct flock& range) {
  const bool for_process = command == F_GETLK || command == F_SETLK || command == F_SETLKW;
  if (command == F_GETLK || command == F_OFD_GETLK) {
    return on_file("fcntl", threads::Action::stat, descriptor,
                   [&](PosixFile& file) { return file.test_range(range, for_process); });
  }
  return lock_simulated("fcntl", descriptor, command == F_SETLKW || command == F_OFD_SETLKW,
                        [&](PosixFile& file) { return file.lock_range(range, for_process); });
}

int control_simulated(int descriptor, int command, void* argument) {
  switch (command) {
    case F_GETFL:
      return on_file("fcntl", {}, descriptor, [](PosixFile& file) { return file.flags(); });
    case F_SETFL:
      return on_file("fcntl", {}, descriptor, [&](PosixFile& file) {
        return file.set_flags(static_cast<int>(reinterpret_cast<std::intptr_t>(argument)));
      });
    case F_GETLK:
    case F_SETLK:
    case F_SETLKW:
    case F_OFD_GETLK:
    case F_OFD_SETLK:
    case F_OFD_SETLKW:
      return control_locks(descriptor, command, *static_cast<struct flock*>(argument));
    case F_SET_RW_HINT:
    case F_SET_FILE_RW_HINT:
      return on_file("fcntl", {}, descriptor, [](PosixFile&) { return 0; });
    default:
      return refuse_call_on("fcntl command " + std::to_string(command), descriptor);
  }
}

// Programs probe with these, and expect many file systems to lack them.
PosixResult answer_ioctl(PosixFile& file, unsigned long request, void* argument) {
  constexpr unsigned kTerminalType = 'T';
  if (request == FIONREAD) return file.count_bytes_left(*static_cast<int*>(argument));
  if (request == FICLONE || request == FICLONERANGE) return -EOPNOTSUPP;
  const bool is_probe = _IOC_TYPE(request) == kTerminalType || request == FS_IOC_GETVERSION ||
                        request == FS_IOC_GETFLAGS || request == BLKSSZGET ||
                        request == BLKGETSIZE64;
  return is_probe ? -ENOTTY : -ENOSYS;
}

}  // namespace

const char* const kControlHook = "close";

RECLAIMSIM_HOOK(int, close, int descriptor) {
  if (!is_in_table(descriptor)) return RECLAIMSIM_ORIGINAL(close)(descriptor);
  const Session session;
  const std::shared_ptr<PosixFile> file = find_descriptor(descriptor).file;
  forget_descriptors(descriptor, descriptor);
  const int result = RECLAIMSIM_ORIGINAL(close)(descriptor);
  return file && !file->is_open() ? static_cast<int>(to_libc("close", {}, -EBADF)) : result;
}

RECLAIMSIM_HOOK(int, close_range, unsigned first, unsigned last, int flags) {
  if (any_mount() && (flags & CLOSE_RANGE_CLOEXEC) == 0 && first < kDescriptorLimit) {
    const Session session;
    forget_descriptors(static_cast<int>(first),
                       static_cast<int>(std::min<unsigned>(last, INT_MAX)));
  }
  return RECLAIMSIM_ORIGINAL(close_range)(first, last, flags);
}

RECLAIMSIM_HOOK(void, closefrom, int first) {
  if (any_mount()) {
    const Session session;
    forget_descriptors(first, INT_MAX);
  }
  RECLAIMSIM_ORIGINAL(closefrom)(first);
}

RECLAIMSIM_HOOK(int, dup, int old) {
  const auto duplicate = [&] { return RECLAIMSIM_ORIGINAL(dup)(old); };
  return is_in_table(old) ? duplicate_descriptor("dup", old, duplicate) : duplicate();
}

RECLAIMSIM_HOOK(int, dup2, int old, int wanted) {
  return duplicate_onto("dup2", old, wanted,
                        [&] { return RECLAIMSIM_ORIGINAL(dup2)(old, wanted); });
}

RECLAIMSIM_HOOK(int, dup3, int old, int wanted, int flags) {
  return duplicate_onto("dup3", old, wanted,
                        [&] { return RECLAIMSIM_ORIGINAL(dup3)(old, wanted, flags); });
}

RECLAIMSIM_HOOK(int, fcntl, int descriptor, int command, ...) {
  va_list more;
  va_start(more, command);
  void* argument = va_arg(more, void*);  // as the C library does, whether or not there is one
  va_end(more);
  const auto real = [&] { return RECLAIMSIM_ORIGINAL(fcntl)(descriptor, command, argument); };
  if (!is_in_table(descriptor) || command == F_GETFD || command == F_SETFD) return real();
  if (command == F_DUPFD || command == F_DUPFD_CLOEXEC) {
    return duplicate_descriptor("fcntl", descriptor, real);
  }
  return is_simulated(descriptor) ? control_simulated(descriptor, command, argument) : real();
}
RECLAIMSIM_HOOK_ALIAS(fcntl64, fcntl);

RECLAIMSIM_HOOK(int, flock, int descriptor, int operation) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(flock)(descriptor, operation);
  return lock_simulated("flock", descriptor, (operation & LOCK_NB) == 0,
                        [&](PosixFile& file) { return file.lock_whole(operation & ~LOCK_NB); });
}

RECLAIMSIM_HOOK(int, lockf, int descriptor, int command, off_t length) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(lockf)(descriptor, command, length);
  struct flock range = {};
  range.l_type = F_WRLCK;
  if (command == F_ULOCK) range.l_type = F_UNLCK;
  if (command == F_TEST) range.l_type = F_RDLCK;
  range.l_whence = SEEK_CUR;
  range.l_len = length;
  if (command == F_LOCK) return control_locks(descriptor, F_SETLKW, range);
  if (command == F_TLOCK || command == F_ULOCK) return control_locks(descriptor, F_SETLK, range);
  if (command != F_TEST) return static_cast<int>(to_libc("lockf", {}, -EINVAL));
  if (control_locks(descriptor, F_GETLK, range) != 0) return -1;
  return static_cast<int>(to_libc("lockf", {}, range.l_type == F_UNLCK ? 0 : -EACCES));
}
RECLAIMSIM_HOOK_ALIAS(lockf64, lockf);

RECLAIMSIM_HOOK(int, ioctl, int descriptor, unsigned long request, ...) {
  va_list more;
  va_start(more, request);
  void* argument = va_arg(more, void*);
  va_end(more);
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(ioctl)(descriptor, request, argument);
  if (request == FIOCLEX || request == FIONCLEX) {
    return fcntl_hook(descriptor, F_SETFD, request == FIOCLEX ? FD_CLOEXEC : 0);
  }
  return on_file("ioctl", {}, descriptor,
                 [&](PosixFile& file) { return answer_ioctl(file, request, argument); });
}

// A file is always ready.
RECLAIMSIM_HOOK(int, poll, pollfd* watched, nfds_t count, int timeout) {
  constexpr int kReady = POLLIN | POLLOUT | POLLRDNORM | POLLWRNORM;
  const std::span all(watched, count);
  if (std::ranges::none_of(all, is_simulated, &pollfd::fd)) {
    return RECLAIMSIM_ORIGINAL(poll)(watched, count, timeout);
  }
  if (RECLAIMSIM_ORIGINAL(poll)(watched, count, 0) < 0) return -1;
  int ready = 0;
  for (pollfd& each : all) {
    if (is_simulated(each.fd)) each.revents = static_cast<short>(each.events & kReady);
    ready += each.revents != 0 ? 1 : 0;
  }
  return ready;
}

}  // namespace reclaimsim::disk
