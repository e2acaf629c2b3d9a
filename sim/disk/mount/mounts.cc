#include "sim/disk/mount/mounts.h"

#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace reclaimsim::disk {
namespace {

// Never destroyed: files are still closed while the process exits.
Mounts& mount_table() {
  static constinit Mounts* table = nullptr;
  if (table == nullptr) table = new Mounts;
  return *table;
}

bool is_at_or_below(std::string_view path, std::string_view directory) {
  return path.starts_with(directory) &&
         (path.size() == directory.size() || path[directory.size()] == '/');
}

// Major 0 has no block device to ask about, and the kernel hands out its minors from the bottom.
dev_t device_for(std::string_view path) {
  constexpr unsigned kFirstMinor = 1U << 19;
  Hasher hasher;
  hasher.add(path);
  return makedev(0, kFirstMinor + static_cast<unsigned>(hasher.finish().low % kFirstMinor));
}

}  // namespace

constinit std::atomic<bool> has_mounts = false;

const Mounts& all_mounts() { return mount_table(); }

void add_mount(std::uint64_t number, const std::shared_ptr<Volume>& volume, std::string path) {
  Mounts& table = mount_table();
  const auto earlier = std::ranges::find_if(
      table, [&](const auto& each) { return each->posix->volume() == volume; });
  auto posix = earlier != table.end() ? (*earlier)->posix
                                      : std::make_shared<Posix>(volume, device_for(path));
  table.push_back(std::make_shared<Mount>(Mount{number, std::move(path), std::move(posix)}));
  has_mounts = true;
}

Mounts remove_mounts(const std::function<bool(const Mount&)>& goes) {
  Mounts removed;
  for (auto& each : std::exchange(mount_table(), {})) {
    (goes(*each) ? removed : mount_table()).push_back(std::move(each));
  }
  has_mounts = !mount_table().empty();
  return removed;
}

std::shared_ptr<const Mount> mount_of(const char* path) {
  const std::string_view text = path;
  const std::shared_ptr<const Mount>* around = nullptr;
  const std::shared_ptr<const Mount>* below = nullptr;
  for (const auto& each : mount_table()) {
    if (is_at_or_below(text, each->path)) around = &each;
    if (is_at_or_below(each->path, text)) below = &each;
  }
  if (around != nullptr) return *around;
  if (below == nullptr || text.empty()) return nullptr;
  const int saved_errno = errno;
  const bool really_exists = ::access(path, F_OK) == 0;
  errno = saved_errno;
  return really_exists ? nullptr : *below;
}

}  // namespace reclaimsim::disk
