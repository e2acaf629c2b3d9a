#include "sim/disk/mount/random_devices.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <string_view>

#include "sim/disk/mount/calls.h"

namespace reclaimsim::disk {
namespace {

// A real file in memory, since it is short and has an end.
int open_uuid(int flags) {
  std::string text = "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx\n";
  std::array<char, 36> bytes = {};
  fill_with_random(bytes);
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    if (text[index] == 'x') text[index] = "0123456789abcdef"[bytes.at(index) & 15];
  }
  const int descriptor = memfd_create("uuid", (flags & O_CLOEXEC) != 0 ? MFD_CLOEXEC : 0);
  if (descriptor < 0 || ::pwrite(descriptor, text.data(), text.size(), 0) > 0) return descriptor;
  ::close(descriptor);
  return -1;
}

}  // namespace

std::optional<int> open_random_device(const char* path, int flags) {
  const std::string_view name = path != nullptr ? path : "";
  const bool is_uuid = name == "/proc/sys/kernel/random/uuid";
  if (!is_uuid && name != "/dev/urandom" && name != "/dev/random") return {};
  if (real_files_depth > 0 || (flags & O_ACCMODE) == O_WRONLY || !threads::is_scheduled())
    return {};
  if (is_uuid) return open_uuid(flags);
  const Session session;
  const int descriptor = ::open(path, flags & ~O_CREAT);
  return descriptor < 0 ? -1
                        : static_cast<int>(to_libc("open", name, add_descriptor(descriptor, {})));
}

bool fill_with_random(std::span<char> buffer) {
  while (!buffer.empty()) {
    const std::optional<std::uint64_t> number = threads::next_random();
    if (!number) return false;
    const std::size_t count = std::min(buffer.size(), sizeof *number);
    std::memcpy(buffer.data(), &*number, count);
    buffer = buffer.subspan(count);
  }
  return true;
}

}  // namespace reclaimsim::disk
