#include "sim/disk/mount/open_hooks.h"

#include <unistd.h>

#include <cstdarg>
#include <utility>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"
#include "sim/disk/mount/random_devices.h"

namespace reclaimsim::disk {
namespace {

bool open_takes_mode(int flags) {
  return (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
}

}  // namespace

const char* const kOpenHook = "open";

std::optional<int> open_simulated(std::string_view call, Route& route, int flags, mode_t mode) {
  if (route.is_real()) return open_random_device(route.real_path(), flags);
  return on_path(call, threads::Action::open, route, [&](Posix& posix, PosixPath path) {
    // The number first, so that nothing is created when there is none to be had.
    const PosixResult number = reserve_descriptor(flags);
    if (number < 0) return number;
    std::shared_ptr<PosixFile> file;
    if (const PosixResult error = posix.open(path, flags, mode, file)) {
      ::close(static_cast<int>(number));
      return error;
    }
    return add_descriptor(static_cast<int>(number), {std::move(file), route.mount()});
  });
}

RECLAIMSIM_HOOK(int, open, const char* path, int flags, ...) {
  va_list more;
  va_start(more, flags);
  const mode_t mode = open_takes_mode(flags) ? va_arg(more, mode_t) : 0;
  va_end(more);
  Route route(path);
  if (const auto descriptor = open_simulated("open", route, flags, mode)) return *descriptor;
  return RECLAIMSIM_ORIGINAL(open)(route.real_path(), flags, mode);
}
RECLAIMSIM_HOOK_ALIAS(open64, open);

RECLAIMSIM_HOOK(int, openat, int directory, const char* path, int flags, ...) {
  va_list more;
  va_start(more, flags);
  const mode_t mode = open_takes_mode(flags) ? va_arg(more, mode_t) : 0;
  va_end(more);
  Route route(directory, path);
  if (const auto descriptor = open_simulated("openat", route, flags, mode)) return *descriptor;
  return RECLAIMSIM_ORIGINAL(openat)(directory, route.real_path(), flags, mode);
}
RECLAIMSIM_HOOK_ALIAS(openat64, openat);

RECLAIMSIM_HOOK(int, creat, const char* path, mode_t mode) {
  return open_hook(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}
RECLAIMSIM_HOOK_ALIAS(creat64, creat);

// What _FORTIFY_SOURCE calls when no mode is given. The originals abort if one is needed.
RECLAIMSIM_HOOK_AS("__open_2", int, checked_open, const char* path, int flags) {
  if (!open_takes_mode(flags)) return open_hook(path, flags);
  return RECLAIMSIM_ORIGINAL_OF("__open_2", checked_open)(path, flags);
}
RECLAIMSIM_HOOK_AS("__open64_2", int, checked_open64, const char* path, int flags) {
  return checked_open_hook(path, flags);
}

RECLAIMSIM_HOOK_AS("__openat_2", int, checked_openat, int directory, const char* path, int flags) {
  if (!open_takes_mode(flags)) return openat_hook(directory, path, flags);
  return RECLAIMSIM_ORIGINAL_OF("__openat_2", checked_openat)(directory, path, flags);
}
RECLAIMSIM_HOOK_AS("__openat64_2", int, checked_openat64, int directory, const char* path,
                   int flags) {
  return checked_openat_hook(directory, path, flags);
}

}  // namespace reclaimsim::disk
