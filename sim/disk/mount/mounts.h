// Which volume is mounted where. All but any_mount() needs a Session.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/disk/mount/session.h"
#include "sim/disk/posix.h"

namespace reclaimsim::disk {

struct Mount {
  std::uint64_t number = 0;  // of the mounts that the process made before it
  std::string path;
  std::shared_ptr<Posix> posix;  // one for all mounts of a volume
};
using Mounts = std::vector<std::shared_ptr<const Mount>>;

extern constinit std::atomic<bool> has_mounts;
// Whether this thread's calls may go to a mount.
inline bool any_mount() { return has_mounts.load() && real_files_depth == 0; }

// Oldest first.
const Mounts& all_mounts();
void add_mount(std::uint64_t number, const std::shared_ptr<Volume>& volume, std::string path);
Mounts remove_mounts(const std::function<bool(const Mount&)>& goes);

// The newest mount at or above this absolute and normal path. A directory that only leads to a
// mount is that mount's too, unless it really exists. Null if there is none. Allocates nothing.
std::shared_ptr<const Mount> mount_of(const char* path);

}  // namespace reclaimsim::disk
