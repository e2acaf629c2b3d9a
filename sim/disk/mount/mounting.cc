// The beginning and the end of a mount.
#include <stdexcept>
#include <string>
#include <utility>

#include "reclaimsim/trace.h"
#include "sim/disk/mount.h"
#include "sim/disk/mount/default_env.h"
#include "sim/disk/mount/descriptors.h"
#include "sim/disk/mount/hooks.h"
#include "sim/threads/hook.h"

namespace reclaimsim::disk {
namespace {

constinit std::atomic<std::uint64_t> mount_count = 0;

void prepare_first_mount() {
  for (const char* symbol :
       {kOpenHook, kControlHook, kDirectoryHook, kMemoryHook, kNameHook, kProgramHook,
        kRefusingHook, kStatusHook, kStreamHook, kTemporaryHook, kTransferHook, kWalkHook}) {
    if (threads::is_hooked(symbol)) continue;
    throw HarnessError(
        std::string("files would reach the real disk, since libraries pass by our hook on ") +
        symbol +
        ": link reclaimsim::disk into the program itself, keep the C and C++ libraries shared, "
        "and do not hide the program's symbols, as --exclude-libs or a version script does");
  }
  guard_sessions_against_fork();
  adapt_default_env();
}

std::string normal_mount_path(const std::filesystem::path& path) {
  std::string normal = path.lexically_normal();
  while (normal.ends_with('/')) normal.pop_back();
  if (!path.is_absolute() || normal.empty()) {
    throw std::invalid_argument("cannot mount a disk at '" + path.native() +
                                "': it takes an absolute path below the root");
  }
  return normal;
}

void end_mounts(bool owners_are_gone, const std::function<bool(const Mount&)>& goes) {
  if (!has_mounts) return;
  const Session session;
  for (const auto& gone : remove_mounts(goes)) orphan_descriptors(*gone, owners_are_gone);
}

}  // namespace

void mount(const std::shared_ptr<Volume>& volume, const std::filesystem::path& path) {
  std::string normal = normal_mount_path(path);
  const Session session;
  static constinit bool prepared = false;
  if (!prepared) prepare_first_mount();
  prepared = true;
  const auto guard = volume->guard();
  if (!volume->provide_directory(normal)) {
    throw std::invalid_argument("cannot mount a disk at '" + normal + "': it has a file there");
  }
  volume->belong_to_this_thread();
  add_mount(mount_count++, volume, std::move(normal));
}

void unmount(const Volume& volume) {
  end_mounts(false, [&](const Mount& each) { return each.posix->volume().get() == &volume; });
}

std::uint64_t mounts_made() { return mount_count; }

void unmount_since(std::uint64_t count) {
  end_mounts(true, [&](const Mount& each) { return each.number >= count; });
}

}  // namespace reclaimsim::disk
