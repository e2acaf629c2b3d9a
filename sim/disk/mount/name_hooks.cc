// Making, moving and removing names.
#include <unistd.h>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

// A program may remove the mount's own directory and make it again. That is durable at once, since
// its parent may be a real directory, whose sync the disk would never see.
PosixResult settle_top(const Route& route, PosixResult result) {
  if (result == 0 && route.is_top()) route.posix().sync_name(route.path());
  return result;
}

int mkdir_simulated(const char* call, Route& route, mode_t mode) {
  return on_path(call, threads::Action::mkdir, route, [&](Posix& posix, PosixPath path) {
    return settle_top(route, posix.make_directory(path, mode));
  });
}

int unlink_simulated(const char* call, Route& route, int flags) {
  return on_path(call, threads::Action::remove, route, [&](Posix& posix, PosixPath path) {
    if (flags != 0 && flags != AT_REMOVEDIR) return PosixResult{-EINVAL};
    return settle_top(route, flags == 0 ? posix.unlink(path) : posix.remove_directory(path));
  });
}

// At least one of the two is not real.
template <typename Simulate>
int on_two_paths(const char* call, threads::Action action, Route& from, Route& to,
                 const Simulate& simulate) {
  if (from.is_real() || to.is_real()) return static_cast<int>(to_libc(call, {}, -EXDEV));
  return on_path(call, action, from, [&](Posix& posix, PosixPath path) -> PosixResult {
    if (const PosixResult error = to.refresh()) return error;
    if (&to.posix() != &posix || to.mount()->path != from.mount()->path) return -EXDEV;
    return simulate(posix, path, to.path());
  });
}

int rename_simulated(const char* call, Route& from, Route& to, unsigned flags) {
  return on_two_paths(call, threads::Action::rename, from, to,
                      [&](Posix& posix, PosixPath old, PosixPath fresh) {
                        return posix.rename(old, fresh, flags);
                      });
}

int link_simulated(const char* call, Route& from, Route& to) {
  return on_two_paths(
      call, threads::Action::link, from, to,
      [](Posix& posix, PosixPath old, PosixPath fresh) { return posix.link(old, fresh); });
}

}  // namespace

const char* const kNameHook = "rename";

RECLAIMSIM_HOOK(int, mkdir, const char* path, mode_t mode) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(mkdir)(route.real_path(), mode);
  return mkdir_simulated("mkdir", route, mode);
}

RECLAIMSIM_HOOK(int, mkdirat, int directory, const char* path, mode_t mode) {
  Route route(directory, path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(mkdirat)(directory, route.real_path(), mode);
  return mkdir_simulated("mkdirat", route, mode);
}

RECLAIMSIM_HOOK(int, rmdir, const char* path) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(rmdir)(route.real_path());
  return unlink_simulated("rmdir", route, AT_REMOVEDIR);
}

RECLAIMSIM_HOOK(int, unlink, const char* path) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(unlink)(route.real_path());
  return unlink_simulated("unlink", route, 0);
}

RECLAIMSIM_HOOK(int, unlinkat, int directory, const char* path, int flags) {
  Route route(directory, path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(unlinkat)(directory, route.real_path(), flags);
  return unlink_simulated("unlinkat", route, flags);
}

RECLAIMSIM_HOOK(int, remove, const char* path) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(remove)(route.real_path());
  return on_path("remove", threads::Action::remove, route, [&](Posix& posix, PosixPath name) {
    const PosixResult result = posix.unlink(name);
    return settle_top(route, result == -EISDIR ? posix.remove_directory(name) : result);
  });
}

RECLAIMSIM_HOOK(int, rename, const char* old_path, const char* new_path) {
  Route from(old_path);
  Route to(new_path);
  if (!from.is_real() || !to.is_real()) return rename_simulated("rename", from, to, 0);
  return RECLAIMSIM_ORIGINAL(rename)(from.real_path(), to.real_path());
}

RECLAIMSIM_HOOK(int, renameat, int old_directory, const char* old_path, int new_directory,
                const char* new_path) {
  Route from(old_directory, old_path);
  Route to(new_directory, new_path);
  if (!from.is_real() || !to.is_real()) return rename_simulated("renameat", from, to, 0);
  return RECLAIMSIM_ORIGINAL(renameat)(old_directory, from.real_path(), new_directory,
                                       to.real_path());
}

RECLAIMSIM_HOOK(int, renameat2, int old_directory, const char* old_path, int new_directory,
                const char* new_path, unsigned flags) {
  Route from(old_directory, old_path);
  Route to(new_directory, new_path);
  if (!from.is_real() || !to.is_real()) return rename_simulated("renameat2", from, to, flags);
  return RECLAIMSIM_ORIGINAL(renameat2)(old_directory, from.real_path(), new_directory,
                                        to.real_path(), flags);
}

RECLAIMSIM_HOOK(int, link, const char* old_path, const char* new_path) {
  Route from(old_path);
  Route to(new_path);
  if (!from.is_real() || !to.is_real()) return link_simulated("link", from, to);
  return RECLAIMSIM_ORIGINAL(link)(from.real_path(), to.real_path());
}

RECLAIMSIM_HOOK(int, linkat, int old_directory, const char* old_path, int new_directory,
                const char* new_path, int flags) {
  Route from(old_directory, old_path, flags);
  Route to(new_directory, new_path);
  if (!from.is_real() || !to.is_real()) return link_simulated("linkat", from, to);
  return RECLAIMSIM_ORIGINAL(linkat)(old_directory, from.real_path(), new_directory, to.real_path(),
                                     flags);
}

RECLAIMSIM_HOOK(int, truncate, const char* path, off_t size) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(truncate)(route.real_path(), size);
  return on_path("truncate", threads::Action::write, route,
                 [&](Posix& posix, PosixPath name) { return posix.truncate(name, size); });
}
RECLAIMSIM_HOOK_ALIAS(truncate64, truncate);

}  // namespace reclaimsim::disk
