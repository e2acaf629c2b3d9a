// Mounts: the process's own file calls, put on a volume. The hooks are in mount/.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>

namespace reclaimsim::disk {

class Volume;

// As Disk::mount(). Throws HarnessError, with the remedy, if the hooks are not in force.
void mount(const std::shared_ptr<Volume>& volume, const std::filesystem::path& path);
// Ends all mounts of this volume. Calls on their descriptors fail from now on.
void unmount(const Volume& volume);

// How many mounts this process has made so far.
std::uint64_t mounts_made();
// Ends those made since mounts_made() gave `count`, and frees their descriptors' numbers. For code
// that will never run again.
void unmount_since(std::uint64_t count);

// What syscall() must return, with errno set, if this call concerns a mount. Nothing if it does
// not.
std::optional<long> mounted_syscall(long number, const std::array<long, 6>& arguments);

// While one exists, this thread's file calls pass all mounts by.
class RealFiles {
 public:
  RealFiles();
  RealFiles(const RealFiles&) = delete;
  RealFiles& operator=(const RealFiles&) = delete;
  ~RealFiles();
};

}  // namespace reclaimsim::disk
