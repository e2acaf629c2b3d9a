#include "sim/disk/mount/calls.h"

#include <unistd.h>

#include <string>

#include "reclaimsim/subject.h"
#include "sim/core/unchecked.h"

namespace reclaimsim::disk {

constinit thread_local int streams_locked = 0;

void reach_file_call(std::optional<threads::Action> action) {
  if (!action || streams_locked > 0) return;
  const int saved_errno = errno;
  threads::reach(*action);
  errno = saved_errno;
}

int refuse_call(std::string_view call, std::string_view path) {
  const Session session;
  const std::string reason = std::string(call) + " is not simulated on a mount";
  const std::string line = "reclaimsim: " + reason + ": " + std::string(path) + '\n';
  // Not through stderr's stream, whose lock another thread may hold.
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, line.data(), line.size());
  Recorder::unchecked(std::string(kUnsimulatedCalls), reason);
  errno = ENOSYS;
  return -1;
}

int refuse_call_on(std::string_view call, int descriptor) {
  const Session session;
  const std::shared_ptr<PosixFile> file = find_descriptor(descriptor).file;
  return refuse_call(call, file ? file->path() : "a closed file");
}

long to_libc(std::string_view call, std::string_view path, PosixResult result) {
  if (result >= 0) return result;
  if (result == -ENOSYS) return refuse_call("this use of " + std::string(call), path);
  if (result == -EFBIG) return refuse_call(std::string(call) + " past 2 GiB", path);
  errno = static_cast<int>(-result);
  return -1;
}

}  // namespace reclaimsim::disk
