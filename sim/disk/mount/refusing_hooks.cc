// Calls that take a path or a descriptor, and are not simulated. On a mount they fail by name.
#include <aio.h>
#include <fts.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

// Each of these says whether it has refused the call.

bool refuses_path(const char* call, int directory, const char* path) {
  return !Route(directory, path).is_real() && refuse_call(call, path) < 0;
}
bool refuses_path(const char* call, const char* path) { return refuses_path(call, AT_FDCWD, path); }

bool refuses_descriptor(const char* call, int descriptor) {
  return is_simulated(descriptor) && refuse_call_on(call, descriptor) < 0;
}

bool refuses_socket(const char* call, const sockaddr* address, socklen_t size) {
  constexpr std::size_t kStart = offsetof(sockaddr_un, sun_path);
  if (!any_mount() || address == nullptr || size <= kStart || address->sa_family != AF_UNIX) {
    return false;
  }
  const std::string path(reinterpret_cast<const char*>(address) + kStart, size - kStart);
  return refuses_path(call, path.c_str());
}

bool refuses_any_path(const char* call, char* const* paths) {
  for (; *paths != nullptr; ++paths) {
    if (refuses_path(call, *paths)) return true;
  }
  return false;
}

bool refuses_any_request(const char* call, aiocb* const* requests, int count) {
  return std::ranges::any_of(std::span(requests, std::max(count, 0)), [&](const aiocb* each) {
    return each != nullptr && refuses_descriptor(call, each->aio_fildes);
  });
}

}  // namespace

const char* const kRefusingHook = "symlink";

// Symbolic links and special files.
RECLAIMSIM_REFUSE(int, symlink, refuses_path(call, path), (target, path), const char* target,
                  const char* path)
RECLAIMSIM_REFUSE(int, symlinkat, refuses_path(call, at, path), (target, at, path),
                  const char* target, int at, const char* path)
RECLAIMSIM_REFUSE(int, mkfifo, refuses_path(call, path), (path, mode), const char* path,
                  mode_t mode)
RECLAIMSIM_REFUSE(int, mkfifoat, refuses_path(call, at, path), (at, path, mode), int at,
                  const char* path, mode_t mode)
RECLAIMSIM_REFUSE(int, mknod, refuses_path(call, path), (path, mode, device), const char* path,
                  mode_t mode, dev_t device)
RECLAIMSIM_REFUSE(int, mknodat, refuses_path(call, at, path), (at, path, mode, device), int at,
                  const char* path, mode_t mode, dev_t device)
RECLAIMSIM_REFUSE(int, bind, refuses_socket(call, address, size), (socket, address, size),
                  int socket, const sockaddr* address, socklen_t size)
RECLAIMSIM_REFUSE(int, connect, refuses_socket(call, address, size), (socket, address, size),
                  int socket, const sockaddr* address, socklen_t size)

// The process's own directories.
RECLAIMSIM_REFUSE(int, chdir, refuses_path(call, path), (path), const char* path)
RECLAIMSIM_REFUSE(int, fchdir, refuses_descriptor(call, descriptor), (descriptor), int descriptor)
RECLAIMSIM_REFUSE(int, chroot, refuses_path(call, path), (path), const char* path)

// Extended attributes.
#define RECLAIMSIM_REFUSE_ATTRIBUTES(prefix, File, refuses)                                       \
  RECLAIMSIM_REFUSE(int, prefix##setxattr, refuses(call, file), (file, name, value, size, flags), \
                    File file, const char* name, const void* value, size_t size, int flags)       \
  RECLAIMSIM_REFUSE(ssize_t, prefix##getxattr, refuses(call, file), (file, name, value, size),    \
                    File file, const char* name, void* value, size_t size)                        \
  RECLAIMSIM_REFUSE(ssize_t, prefix##listxattr, refuses(call, file), (file, names, size),         \
                    File file, char* names, size_t size)                                          \
  RECLAIMSIM_REFUSE(int, prefix##removexattr, refuses(call, file), (file, name), File file,       \
                    const char* name)
RECLAIMSIM_REFUSE_ATTRIBUTES(, const char*, refuses_path)
RECLAIMSIM_REFUSE_ATTRIBUTES(l, const char*, refuses_path)
RECLAIMSIM_REFUSE_ATTRIBUTES(f, int, refuses_descriptor)

// Watching, naming, walking and opening files in other ways.
RECLAIMSIM_REFUSE(int, inotify_add_watch, refuses_path(call, path), (watcher, path, mask),
                  int watcher, const char* path, std::uint32_t mask)
RECLAIMSIM_REFUSE(int, name_to_handle_at, refuses_path(call, at, path),
                  (at, path, handle, id, flags), int at, const char* path, file_handle* handle,
                  int* id, int flags)
RECLAIMSIM_REFUSE(key_t, ftok, refuses_path(call, path), (path, project), const char* path,
                  int project)
RECLAIMSIM_REFUSE_WITH(nullptr, FTS*, fts_open, refuses_any_path(call, paths),
                       (paths, flags, order), char* const* paths, int flags,
                       int (*order)(const FTSENT**, const FTSENT**))
RECLAIMSIM_HOOK_ALIAS(fts64_open, fts_open);
RECLAIMSIM_REFUSE_WITH(ENOSYS, int, posix_spawn_file_actions_addopen, refuses_path(call, path),
                       (actions, descriptor, path, flags, mode),
                       posix_spawn_file_actions_t* actions, int descriptor, const char* path,
                       int flags, mode_t mode)

// Transfers that the kernel or a hidden thread would make.
RECLAIMSIM_REFUSE(ssize_t, splice, refuses_descriptor(call, from) || refuses_descriptor(call, to),
                  (from, from_offset, to, to_offset, size, flags), int from, off_t* from_offset,
                  int to, off_t* to_offset, size_t size, unsigned flags)
RECLAIMSIM_REFUSE(int, aio_read, refuses_any_request(call, &request, 1), (request), aiocb* request)
RECLAIMSIM_REFUSE(int, aio_write, refuses_any_request(call, &request, 1), (request), aiocb* request)
RECLAIMSIM_REFUSE(int, aio_fsync, refuses_any_request(call, &request, 1), (kind, request), int kind,
                  aiocb* request)
RECLAIMSIM_REFUSE(int, lio_listio, refuses_any_request(call, requests, count),
                  (mode, requests, count, event), int mode, aiocb* const* requests, int count,
                  sigevent* event)
RECLAIMSIM_HOOK_ALIAS(aio_read64, aio_read);
RECLAIMSIM_HOOK_ALIAS(aio_write64, aio_write);
RECLAIMSIM_HOOK_ALIAS(aio_fsync64, aio_fsync);
RECLAIMSIM_HOOK_ALIAS(lio_listio64, lio_listio);

}  // namespace reclaimsim::disk
