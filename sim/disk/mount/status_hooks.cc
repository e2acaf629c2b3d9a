// Asking about a file or its file system, and setting its permissions, owner and time.
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <sys/sysmacros.h>
#include <sys/time.h>
#include <unistd.h>
#include <utime.h>

#include <climits>
#include <cstring>
#include <string>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

using threads::Action;

int stat_simulated(const char* call, Route& route, struct stat* status) {
  return on_path(call, Action::stat, route,
                 [&](Posix& posix, PosixPath path) { return posix.stat(path, *status); });
}

int statfs_simulated(const char* call, Route& route, struct statfs* status) {
  return on_path(call, Action::stat, route,
                 [&](Posix& posix, PosixPath path) { return posix.statfs(path, *status); });
}

int statvfs_simulated(const char* call, Route& route, struct statvfs* status) {
  struct statfs known = {};
  if (statfs_simulated(call, route, &known) != 0) return -1;
  *status = {};
  status->f_bsize = status->f_frsize = known.f_bsize;
  status->f_blocks = known.f_blocks;
  status->f_bfree = status->f_bavail = known.f_bfree;
  status->f_files = known.f_files;
  status->f_ffree = status->f_favail = known.f_ffree;
  status->f_namemax = known.f_namelen;
  return 0;
}

struct statx to_statx(const struct stat& known) {
  struct statx status = {};
  status.stx_mask = STATX_BASIC_STATS;
  status.stx_blksize = static_cast<std::uint32_t>(known.st_blksize);
  status.stx_nlink = static_cast<std::uint32_t>(known.st_nlink);
  status.stx_uid = known.st_uid;
  status.stx_gid = known.st_gid;
  status.stx_mode = static_cast<std::uint16_t>(known.st_mode);
  status.stx_ino = known.st_ino;
  status.stx_size = known.st_size;
  status.stx_blocks = known.st_blocks;
  status.stx_mtime.tv_sec = known.st_mtim.tv_sec;
  status.stx_mtime.tv_nsec = static_cast<std::uint32_t>(known.st_mtim.tv_nsec);
  status.stx_atime = status.stx_ctime = status.stx_mtime;
  status.stx_dev_major = major(known.st_dev);
  status.stx_dev_minor = minor(known.st_dev);
  return status;
}

int access_simulated(const char* call, Route& route, int mode) {
  return on_path(call, Action::stat, route,
                 [&](Posix& posix, PosixPath path) { return posix.access(path, mode); });
}

// Only /proc/self/fd/N is a link.
ssize_t readlink_simulated(const char* call, Route& route, char* buffer, size_t size) {
  return on_path(call, Action::stat, route, [&](Posix& posix, PosixPath path) -> PosixResult {
    if (const PosixResult error = posix.access(path, F_OK)) return error;
    return route.names_open_file() ? static_cast<PosixResult>(path.text.copy(buffer, size))
                                   : -EINVAL;
  });
}

long pathconf_simulated(const char* call, Route& route, int name) {
  return on_path(call, Action::stat, route, [&](Posix& posix, PosixPath path) -> PosixResult {
    if (const PosixResult error = posix.access(path, F_OK)) return error;
    return name == _PC_NAME_MAX ? NAME_MAX : name == _PC_PATH_MAX ? PATH_MAX : -ENOSYS;
  });
}

int chmod_simulated(const char* call, Route& route, mode_t mode) {
  return on_path(call, Action::write, route,
                 [&](Posix& posix, PosixPath path) { return posix.set_permissions(path, mode); });
}

int chown_simulated(const char* call, Route& route, uid_t user, gid_t group) {
  return on_path(call, Action::write, route,
                 [&](Posix& posix, PosixPath path) { return posix.set_owner(path, user, group); });
}

// The time of access is not kept, so only the second of a call's two times counts.
constexpr timespec kTimeNow = {.tv_sec = 0, .tv_nsec = UTIME_NOW};
timespec modified_of(const timespec* times) { return times != nullptr ? times[1] : kTimeNow; }
timespec modified_of(const timeval* times) {
  return times != nullptr ? timespec{times[1].tv_sec, times[1].tv_usec * 1000} : kTimeNow;
}

int touch_simulated(const char* call, Route& route, timespec time) {
  return on_path(call, Action::write, route,
                 [&](Posix& posix, PosixPath path) { return posix.set_modified(path, time); });
}

}  // namespace

const char* const kStatusHook = "stat";

// A call's two plain forms. `simulate` is an expression in `call` and `route`, and `arguments` are
// the parameters' names, in parentheses.
#define RECLAIMSIM_UNWRAP(...) __VA_ARGS__
#define RECLAIMSIM_PATH_HOOK(Result, name, simulate, arguments, ...)                  \
  RECLAIMSIM_HOOK(Result, name, const char* path, __VA_ARGS__) {                      \
    const char* call = #name;                                                         \
    Route route(path);                                                                \
    if (!route.is_real()) return simulate;                                            \
    return RECLAIMSIM_ORIGINAL(name)(route.real_path(), RECLAIMSIM_UNWRAP arguments); \
  }
#define RECLAIMSIM_DESCRIPTOR_HOOK(Result, name, simulate, arguments, ...)       \
  RECLAIMSIM_HOOK(Result, name, int descriptor, __VA_ARGS__) {                   \
    if (!is_simulated(descriptor)) {                                             \
      return RECLAIMSIM_ORIGINAL(name)(descriptor, RECLAIMSIM_UNWRAP arguments); \
    }                                                                            \
    const char* call = #name;                                                    \
    Route route(descriptor, "", AT_EMPTY_PATH);                                  \
    return simulate;                                                             \
  }

RECLAIMSIM_PATH_HOOK(int, stat, stat_simulated(call, route, status), (status), struct stat* status)
RECLAIMSIM_PATH_HOOK(int, lstat, stat_simulated(call, route, status), (status), struct stat* status)
RECLAIMSIM_DESCRIPTOR_HOOK(int, fstat, stat_simulated(call, route, status), (status),
                           struct stat* status)
RECLAIMSIM_HOOK(int, fstatat, int directory, const char* path, struct stat* status, int flags) {
  Route route(directory, path, flags);
  if (!route.is_real()) return stat_simulated("fstatat", route, status);
  return RECLAIMSIM_ORIGINAL(fstatat)(directory, route.real_path(), status, flags);
}
RECLAIMSIM_HOOK_ALIAS(stat64, stat);
RECLAIMSIM_HOOK_ALIAS(lstat64, lstat);
RECLAIMSIM_HOOK_ALIAS(fstat64, fstat);
RECLAIMSIM_HOOK_ALIAS(fstatat64, fstatat);

// What a library calls that was built for a C library before 2.33.
#define RECLAIMSIM_OLD_STAT_HOOKS(suffix)                                                \
  RECLAIMSIM_HOOK_AS("__xstat" #suffix, int, old_stat##suffix, int, const char* path,    \
                     struct stat* status) {                                              \
    return stat_hook(path, status);                                                      \
  }                                                                                      \
  RECLAIMSIM_HOOK_AS("__lxstat" #suffix, int, old_lstat##suffix, int, const char* path,  \
                     struct stat* status) {                                              \
    return lstat_hook(path, status);                                                     \
  }                                                                                      \
  RECLAIMSIM_HOOK_AS("__fxstat" #suffix, int, old_fstat##suffix, int, int descriptor,    \
                     struct stat* status) {                                              \
    return fstat_hook(descriptor, status);                                               \
  }                                                                                      \
  RECLAIMSIM_HOOK_AS("__fxstatat" #suffix, int, old_fstatat##suffix, int, int directory, \
                     const char* path, struct stat* status, int flags) {                 \
    return fstatat_hook(directory, path, status, flags);                                 \
  }
RECLAIMSIM_OLD_STAT_HOOKS()
RECLAIMSIM_OLD_STAT_HOOKS(64)

RECLAIMSIM_HOOK(int, statx, int directory, const char* path, int flags, unsigned mask,
                struct statx* status) {
  Route route(directory, path, flags);
  if (route.is_real()) {
    return RECLAIMSIM_ORIGINAL(statx)(directory, route.real_path(), flags, mask, status);
  }
  struct stat known = {};
  if (stat_simulated("statx", route, &known) != 0) return -1;
  *status = to_statx(known);
  return 0;
}

RECLAIMSIM_PATH_HOOK(int, statfs, statfs_simulated(call, route, status), (status),
                     struct statfs* status)
RECLAIMSIM_DESCRIPTOR_HOOK(int, fstatfs, statfs_simulated(call, route, status), (status),
                           struct statfs* status)
RECLAIMSIM_PATH_HOOK(int, statvfs, statvfs_simulated(call, route, status), (status),
                     struct statvfs* status)
RECLAIMSIM_DESCRIPTOR_HOOK(int, fstatvfs, statvfs_simulated(call, route, status), (status),
                           struct statvfs* status)
RECLAIMSIM_HOOK_ALIAS(statfs64, statfs);
RECLAIMSIM_HOOK_ALIAS(fstatfs64, fstatfs);
RECLAIMSIM_HOOK_ALIAS(statvfs64, statvfs);
RECLAIMSIM_HOOK_ALIAS(fstatvfs64, fstatvfs);

RECLAIMSIM_PATH_HOOK(long, pathconf, pathconf_simulated(call, route, name), (name), int name)
RECLAIMSIM_DESCRIPTOR_HOOK(long, fpathconf, pathconf_simulated(call, route, name), (name), int name)

RECLAIMSIM_PATH_HOOK(int, access, access_simulated(call, route, mode), (mode), int mode)
RECLAIMSIM_PATH_HOOK(int, euidaccess, access_simulated(call, route, mode), (mode), int mode)
RECLAIMSIM_HOOK_ALIAS(eaccess, euidaccess);
RECLAIMSIM_HOOK(int, faccessat, int directory, const char* path, int mode, int flags) {
  Route route(directory, path, flags);
  if (!route.is_real()) return access_simulated("faccessat", route, mode);
  return RECLAIMSIM_ORIGINAL(faccessat)(directory, route.real_path(), mode, flags);
}

RECLAIMSIM_PATH_HOOK(ssize_t, readlink, readlink_simulated(call, route, buffer, size),
                     (buffer, size), char* buffer, size_t size)
RECLAIMSIM_HOOK(ssize_t, readlinkat, int directory, const char* path, char* buffer, size_t size) {
  Route route(directory, path);
  if (!route.is_real()) return readlink_simulated("readlinkat", route, buffer, size);
  return RECLAIMSIM_ORIGINAL(readlinkat)(directory, route.real_path(), buffer, size);
}

RECLAIMSIM_HOOK(char*, realpath, const char* path, char* buffer) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(realpath)(route.real_path(), buffer);
  if (access_simulated("realpath", route, F_OK) != 0) return nullptr;
  const std::string normal(route.normal());
  if (buffer == nullptr) return strdup(normal.c_str());
  if (normal.size() >= PATH_MAX) {
    errno = ENAMETOOLONG;
    return nullptr;
  }
  return static_cast<char*>(std::memcpy(buffer, normal.c_str(), normal.size() + 1));
}
RECLAIMSIM_HOOK(char*, canonicalize_file_name, const char* path) {
  return realpath_hook(path, nullptr);
}

// What _FORTIFY_SOURCE calls. The originals abort if the buffer is too small.
RECLAIMSIM_HOOK_AS("__realpath_chk", char*, checked_realpath, const char* path, char* buffer,
                   size_t room) {
  if (room >= PATH_MAX) return realpath_hook(path, buffer);
  return RECLAIMSIM_ORIGINAL_OF("__realpath_chk", checked_realpath)(path, buffer, room);
}
RECLAIMSIM_HOOK_AS("__readlink_chk", ssize_t, checked_readlink, const char* path, char* buffer,
                   size_t size, size_t room) {
  if (size <= room) return readlink_hook(path, buffer, size);
  return RECLAIMSIM_ORIGINAL_OF("__readlink_chk", checked_readlink)(path, buffer, size, room);
}
RECLAIMSIM_HOOK_AS("__readlinkat_chk", ssize_t, checked_readlinkat, int directory, const char* path,
                   char* buffer, size_t size, size_t room) {
  if (size <= room) return readlinkat_hook(directory, path, buffer, size);
  return RECLAIMSIM_ORIGINAL_OF("__readlinkat_chk", checked_readlinkat)(directory, path, buffer,
                                                                        size, room);
}

RECLAIMSIM_PATH_HOOK(int, chmod, chmod_simulated(call, route, mode), (mode), mode_t mode)
RECLAIMSIM_PATH_HOOK(int, lchmod, chmod_simulated(call, route, mode), (mode), mode_t mode)
RECLAIMSIM_DESCRIPTOR_HOOK(int, fchmod, chmod_simulated(call, route, mode), (mode), mode_t mode)
RECLAIMSIM_HOOK(int, fchmodat, int directory, const char* path, mode_t mode, int flags) {
  Route route(directory, path, flags);
  if (!route.is_real()) return chmod_simulated("fchmodat", route, mode);
  return RECLAIMSIM_ORIGINAL(fchmodat)(directory, route.real_path(), mode, flags);
}

RECLAIMSIM_PATH_HOOK(int, chown, chown_simulated(call, route, user, group), (user, group),
                     uid_t user, gid_t group)
RECLAIMSIM_PATH_HOOK(int, lchown, chown_simulated(call, route, user, group), (user, group),
                     uid_t user, gid_t group)
RECLAIMSIM_DESCRIPTOR_HOOK(int, fchown, chown_simulated(call, route, user, group), (user, group),
                           uid_t user, gid_t group)
RECLAIMSIM_HOOK(int, fchownat, int directory, const char* path, uid_t user, gid_t group,
                int flags) {
  Route route(directory, path, flags);
  if (!route.is_real()) return chown_simulated("fchownat", route, user, group);
  return RECLAIMSIM_ORIGINAL(fchownat)(directory, route.real_path(), user, group, flags);
}

RECLAIMSIM_PATH_HOOK(int, utime,
                     touch_simulated(call, route, times ? timespec{times->modtime, 0} : kTimeNow),
                     (times), const utimbuf* times)
RECLAIMSIM_PATH_HOOK(int, utimes, touch_simulated(call, route, modified_of(times)), (times),
                     const timeval* times)
RECLAIMSIM_PATH_HOOK(int, lutimes, touch_simulated(call, route, modified_of(times)), (times),
                     const timeval* times)
RECLAIMSIM_DESCRIPTOR_HOOK(int, futimes, touch_simulated(call, route, modified_of(times)), (times),
                           const timeval* times)
RECLAIMSIM_DESCRIPTOR_HOOK(int, futimens, touch_simulated(call, route, modified_of(times)), (times),
                           const timespec* times)
RECLAIMSIM_HOOK(int, futimesat, int directory, const char* path, const timeval* times) {
  Route route(directory, path, path == nullptr ? AT_EMPTY_PATH : 0);
  if (!route.is_real()) return touch_simulated("futimesat", route, modified_of(times));
  return RECLAIMSIM_ORIGINAL(futimesat)(directory, route.real_path(), times);
}
RECLAIMSIM_HOOK(int, utimensat, int directory, const char* path, const timespec* times, int flags) {
  Route route(directory, path, path == nullptr ? AT_EMPTY_PATH : flags);
  if (!route.is_real()) return touch_simulated("utimensat", route, modified_of(times));
  return RECLAIMSIM_ORIGINAL(utimensat)(directory, route.real_path(), times, flags);
}

}  // namespace reclaimsim::disk
