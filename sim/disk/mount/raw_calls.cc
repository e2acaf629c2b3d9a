// File calls made through syscall(). One that concerns a mount goes to the hook of its function.
#include <dirent.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "sim/disk/mount.h"
#include "sim/disk/mount/calls.h"

namespace reclaimsim::disk {
namespace {

using RawArguments = std::array<long, 6>;

template <typename Value>
Value from_register(long value) {
  if constexpr (std::is_pointer_v<Value>) {
    return reinterpret_cast<Value>(value);  // NOLINT(performance-no-int-to-ptr)
  } else {
    return static_cast<Value>(value);
  }
}

template <typename Result, typename... Parameters>
long call_with_registers(Result (*function)(Parameters...), const RawArguments& arguments) {
  return [&]<std::size_t... index>(std::index_sequence<index...>) {
    return (long)function(from_register<Parameters>(arguments[index])...);
  }(std::index_sequence_for<Parameters...>());
}

template <auto function>
long forward_raw(const RawArguments& arguments) {
  return call_with_registers(function, arguments);
}

// For the functions that take any number of arguments.
int raw_open(const char* path, int flags, mode_t mode) { return ::open(path, flags, mode); }
int raw_openat(int at, const char* path, int flags, mode_t mode) {
  return ::openat(at, path, flags, mode);
}
int raw_fcntl(int descriptor, int command, void* argument) {
  return ::fcntl(descriptor, command, argument);
}
// And for those that take more than the kernel's call.
int raw_faccessat(int at, const char* path, int mode) { return ::faccessat(at, path, mode, 0); }
int raw_fchmodat(int at, const char* path, mode_t mode) { return ::fchmodat(at, path, mode, 0); }

struct RawCall {
  long number;
  std::string_view name;
  // A letter for each leading argument: d for a descriptor, p for a path, a for the directory that
  // the next path starts from, and - for anything else.
  std::string_view shape;
  long (*forward)(const RawArguments&) = nullptr;  // null to refuse it
};

#define RECLAIMSIM_RAW_AS(name, shape, function) \
  RawCall { SYS_##name, #name, shape, forward_raw<function> }
#define RECLAIMSIM_RAW(name, shape) RECLAIMSIM_RAW_AS(name, shape, ::name)
#define RECLAIMSIM_RAW_REFUSED(name, shape) \
  RawCall { SYS_##name, #name, shape }

constexpr RawCall kRawCalls[] = {
    RECLAIMSIM_RAW_AS(openat, "ap", raw_openat),
    RECLAIMSIM_RAW(close, "d"),
    RECLAIMSIM_RAW(read, "d"),
    RECLAIMSIM_RAW(write, "d"),
    RECLAIMSIM_RAW_AS(pread64, "d", ::pread),
    RECLAIMSIM_RAW_AS(pwrite64, "d", ::pwrite),
    RECLAIMSIM_RAW(readv, "d"),
    RECLAIMSIM_RAW(writev, "d"),
    RECLAIMSIM_RAW(preadv, "d"),
    RECLAIMSIM_RAW(pwritev, "d"),
    RECLAIMSIM_RAW(lseek, "d"),
    RECLAIMSIM_RAW(fsync, "d"),
    RECLAIMSIM_RAW(fdatasync, "d"),
    RECLAIMSIM_RAW(syncfs, "d"),
    RECLAIMSIM_RAW(sync_file_range, "d"),
    RECLAIMSIM_RAW(readahead, "d"),
    RECLAIMSIM_RAW(ftruncate, "d"),
    RECLAIMSIM_RAW(truncate, "p"),
    RECLAIMSIM_RAW(fallocate, "d"),
    RECLAIMSIM_RAW(sendfile, "dd"),
    RECLAIMSIM_RAW(copy_file_range, "d-d"),
    RECLAIMSIM_RAW(mmap, "----d"),
    RECLAIMSIM_RAW(dup, "d"),
    RECLAIMSIM_RAW(dup3, "dd"),
    RECLAIMSIM_RAW_AS(fcntl, "d", raw_fcntl),
    RECLAIMSIM_RAW(flock, "d"),
    RECLAIMSIM_RAW(getdents64, "d"),
    RECLAIMSIM_RAW(mkdirat, "ap"),
    RECLAIMSIM_RAW(unlinkat, "ap"),
    RECLAIMSIM_RAW(renameat2, "apap"),
    RECLAIMSIM_RAW(linkat, "apap"),
    RECLAIMSIM_RAW(fstat, "d"),
    RECLAIMSIM_RAW_AS(newfstatat, "ap", ::fstatat),
    RECLAIMSIM_RAW(statx, "ap"),
    RECLAIMSIM_RAW(statfs, "p"),
    RECLAIMSIM_RAW(fstatfs, "d"),
    RECLAIMSIM_RAW_AS(faccessat, "ap", raw_faccessat),
    RECLAIMSIM_RAW_AS(faccessat2, "ap", ::faccessat),
    RECLAIMSIM_RAW(readlinkat, "ap"),
    RECLAIMSIM_RAW(fchmod, "d"),
    RECLAIMSIM_RAW_AS(fchmodat, "ap", raw_fchmodat),
    RECLAIMSIM_RAW(fchown, "d"),
    RECLAIMSIM_RAW(fchownat, "ap"),
    RECLAIMSIM_RAW(utimensat, "ap"),
    RECLAIMSIM_RAW_REFUSED(openat2, "ap"),
    RECLAIMSIM_RAW_REFUSED(preadv2, "d"),
    RECLAIMSIM_RAW_REFUSED(pwritev2, "d"),
    RECLAIMSIM_RAW_REFUSED(fadvise64, "d"),
    RECLAIMSIM_RAW_REFUSED(ioctl, "d"),
    RECLAIMSIM_RAW_REFUSED(splice, "d-d"),
    RECLAIMSIM_RAW_REFUSED(symlinkat, "-ap"),
    RECLAIMSIM_RAW_REFUSED(mknodat, "ap"),
    RECLAIMSIM_RAW_REFUSED(chdir, "p"),
    RECLAIMSIM_RAW_REFUSED(fchdir, "d"),
    RECLAIMSIM_RAW_REFUSED(chroot, "p"),
    RECLAIMSIM_RAW_REFUSED(execve, "p"),
    RECLAIMSIM_RAW_REFUSED(execveat, "ap"),
    RECLAIMSIM_RAW_REFUSED(inotify_add_watch, "-p"),
    RECLAIMSIM_RAW_REFUSED(name_to_handle_at, "ap"),
    RECLAIMSIM_RAW_REFUSED(setxattr, "p"),
    RECLAIMSIM_RAW_REFUSED(lsetxattr, "p"),
    RECLAIMSIM_RAW_REFUSED(fsetxattr, "d"),
    RECLAIMSIM_RAW_REFUSED(getxattr, "p"),
    RECLAIMSIM_RAW_REFUSED(lgetxattr, "p"),
    RECLAIMSIM_RAW_REFUSED(fgetxattr, "d"),
    RECLAIMSIM_RAW_REFUSED(listxattr, "p"),
    RECLAIMSIM_RAW_REFUSED(llistxattr, "p"),
    RECLAIMSIM_RAW_REFUSED(flistxattr, "d"),
    RECLAIMSIM_RAW_REFUSED(removexattr, "p"),
    RECLAIMSIM_RAW_REFUSED(lremovexattr, "p"),
    RECLAIMSIM_RAW_REFUSED(fremovexattr, "d"),
#ifdef SYS_renameat
    RECLAIMSIM_RAW(renameat, "apap"),
#endif
#ifdef SYS_open  // newer architectures have only the calls above
    RECLAIMSIM_RAW_AS(open, "p", raw_open),
    RECLAIMSIM_RAW(creat, "p"),
    RECLAIMSIM_RAW(dup2, "dd"),
    RECLAIMSIM_RAW(mkdir, "p"),
    RECLAIMSIM_RAW(rmdir, "p"),
    RECLAIMSIM_RAW(unlink, "p"),
    RECLAIMSIM_RAW(rename, "pp"),
    RECLAIMSIM_RAW(link, "pp"),
    RECLAIMSIM_RAW(stat, "p"),
    RECLAIMSIM_RAW(lstat, "p"),
    RECLAIMSIM_RAW(access, "p"),
    RECLAIMSIM_RAW(readlink, "p"),
    RECLAIMSIM_RAW(chmod, "p"),
    RECLAIMSIM_RAW(chown, "p"),
    RECLAIMSIM_RAW(lchown, "p"),
    RECLAIMSIM_RAW_REFUSED(getdents, "d"),
    RECLAIMSIM_RAW_REFUSED(symlink, "-p"),
    RECLAIMSIM_RAW_REFUSED(mknod, "p"),
    RECLAIMSIM_RAW_REFUSED(utime, "p"),
    RECLAIMSIM_RAW_REFUSED(utimes, "p"),
    RECLAIMSIM_RAW_REFUSED(futimesat, "ap"),
#endif
};

// The path on a mount that the call is about, if there is one.
std::optional<std::string> mounted_subject(std::string_view shape, const RawArguments& arguments) {
  for (std::size_t index = 0; index < shape.size(); ++index) {
    const bool is_descriptor =
        shape[index] == 'd' && is_simulated(static_cast<int>(arguments[index]));
    if (!is_descriptor && shape[index] != 'p') continue;
    const bool has_start = index > 0 && shape[index - 1] == 'a';
    const long start = is_descriptor ? arguments[index]
                       : has_start   ? arguments[index - 1]
                                     : AT_FDCWD;
    const char* path = is_descriptor ? "" : from_register<const char*>(arguments[index]);
    const Route route(static_cast<int>(start), path, AT_EMPTY_PATH);
    if (!route.is_real()) return std::string(route.normal());
  }
  return {};
}

}  // namespace

std::optional<long> mounted_syscall(long number, const std::array<long, 6>& arguments) {
  // Without a mount, only a descriptor that has outlived its own is of concern.
  if (!any_mount() && !is_simulated(static_cast<int>(arguments[0]))) return {};
  const RawCall* call = std::ranges::find(kRawCalls, number, &RawCall::number);
  if (call == std::end(kRawCalls)) return {};
  const std::optional<std::string> path = mounted_subject(call->shape, arguments);
  if (!path) return {};
  if (call->forward != nullptr) return call->forward(arguments);
  return refuse_call("the system call " + std::string(call->name), *path);
}

}  // namespace reclaimsim::disk
