// What the calls of the POSIX layer give back.
#pragma once

#include <cerrno>

#include "sim/disk/volume.h"

namespace reclaimsim::disk {

// As the kernel gives it: a result, or an errno value below zero. -ENOSYS is for what Linux could
// do and the simulation cannot, and -EFBIG for a file of over 2 GiB.
using PosixResult = long;

// The error of an operation that the volume did not admit.
inline PosixResult injected_errno(const Volume& volume) {
  return volume.struck()->kind == Fault::Kind::disk_full ? -ENOSPC : -EIO;
}

}  // namespace reclaimsim::disk
