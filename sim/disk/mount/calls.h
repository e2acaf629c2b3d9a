// The steps that all simulated calls share: let other threads run, take the lock, and answer as
// the C library does. `call` is the function's name, for a refusal.
#pragma once

#include <cerrno>
#include <optional>
#include <string_view>

#include "sim/disk/mount/route.h"
#include "sim/threads/hook.h"

// A second name for a hook. Where off_t has 64 bits, open64() is open(), and so on.
#define RECLAIMSIM_HOOK_ALIAS(other, name) \
  [[gnu::visibility("default"), gnu::alias(#name)]] decltype(name##_hook) other##_hook asm(#other)

// A hook that only refuses. `refuses` is an expression in `call` and the parameters. `arguments`
// are the parameters' names, in parentheses.
#define RECLAIMSIM_REFUSE_WITH(failure, Result, name, refuses, arguments, ...) \
  RECLAIMSIM_HOOK(Result, name, __VA_ARGS__) {                                 \
    const char* call = #name;                                                  \
    if (refuses) return failure;                                               \
    return RECLAIMSIM_ORIGINAL(name) arguments;                                \
  }
#define RECLAIMSIM_REFUSE(Result, name, ...) RECLAIMSIM_REFUSE_WITH(-1, Result, name, __VA_ARGS__)

namespace reclaimsim::disk {

static_assert(sizeof(long) == 8, "a mount needs a 64-bit system");

// Says, on standard error and in the report, that this is not simulated. Gives -1 and ENOSYS.
int refuse_call(std::string_view call, std::string_view path);
int refuse_call_on(std::string_view call, int descriptor);

// A result, or -1 and errno.
long to_libc(std::string_view call, std::string_view path, PosixResult result);

// How many streams this thread has locked with flockfile(). The scheduler does not know those
// locks, so a thread that holds one is not switched out.
extern constinit thread_local int streams_locked;
void reach_file_call(std::optional<threads::Action> action);

// `simulate` takes the Posix and the PosixPath.
template <typename Simulate>
int on_path(std::string_view call, threads::Action action, Route& route, const Simulate& simulate) {
  reach_file_call(action);
  const Session session;
  const PosixResult error = route.refresh();
  const PosixResult result = error != 0 ? error : simulate(route.posix(), route.path());
  return static_cast<int>(to_libc(call, route.normal(), result));
}

// `simulate` takes the PosixFile. With no action, the call is no place to switch.
template <typename Result = int, typename Simulate>
Result on_file(std::string_view call, std::optional<threads::Action> action, int descriptor,
               const Simulate& simulate) {
  reach_file_call(action);
  const Session session;
  const std::shared_ptr<PosixFile> file = find_descriptor(descriptor).file;
  if (!file || !file->is_open()) return static_cast<Result>(to_libc(call, {}, -EBADF));
  return static_cast<Result>(to_libc(call, file->path(), simulate(*file)));
}

// As on_path(), for an open file.
template <typename Simulate>
int on_node(std::string_view call, threads::Action action, int descriptor,
            const Simulate& simulate) {
  Route route(descriptor, "", AT_EMPTY_PATH);
  return on_path(call, action, route, simulate);
}

}  // namespace reclaimsim::disk
