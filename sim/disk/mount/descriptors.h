// Which descriptors are simulated. Each holds a real O_PATH descriptor of /dev/null, so that no
// real file gets its number, and a call that passes by the hooks fails.
#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "sim/disk/mount/mounts.h"

namespace reclaimsim::disk {

// A random device is really open. Only its bytes are ours.
enum class DescriptorKind : unsigned char { real, simulated, random_device };

constexpr int kDescriptorLimit = 1 << 16;
extern constinit std::array<std::atomic<DescriptorKind>, kDescriptorLimit> descriptor_kinds;

// These two take no lock.
inline DescriptorKind kind_of_descriptor(int number) {
  if (number < 0 || number >= kDescriptorLimit) return DescriptorKind::real;
  const DescriptorKind kind = descriptor_kinds[number].load();
  return kind == DescriptorKind::real || real_files_depth > 0 ? DescriptorKind::real : kind;
}
inline bool is_simulated(int number) {
  return kind_of_descriptor(number) == DescriptorKind::simulated;
}

// All that follows needs a Session.

struct OpenDescriptor {
  std::shared_ptr<PosixFile> file;     // null for a random device
  std::shared_ptr<const Mount> mount;  // null too once the mount is gone
};

// Empty for a real one.
OpenDescriptor find_descriptor(int number);

// A real descriptor to stand for a simulated one. Of the flags, only O_CLOEXEC counts.
PosixResult reserve_descriptor(int flags);
// Takes over a real descriptor, or closes it and gives -EMFILE.
PosixResult add_descriptor(int number, OpenDescriptor descriptor);
// For numbers whose real descriptors are closed or replaced.
void forget_descriptors(int first, int last);

// Closes the files of a mount that has gone. Their numbers stay taken until their owners close
// them, unless those are known never to, or too many have piled up.
void orphan_descriptors(const Mount& mount, bool owners_are_gone);

}  // namespace reclaimsim::disk
