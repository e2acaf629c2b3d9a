// Reading, writing, sizing and syncing an open file.
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <span>
#include <string>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"
#include "sim/disk/mount/random_devices.h"

namespace reclaimsim::disk {
namespace {

using threads::Action;
using Offset = std::optional<off_t>;

ssize_t read_simulated(const char* call, int descriptor, void* buffer, size_t size, Offset offset) {
  return on_file<ssize_t>(call, Action::read, descriptor, [&](PosixFile& file) {
    return file.read({static_cast<char*>(buffer), size}, offset);
  });
}

ssize_t write_simulated(const char* call, int descriptor, const void* bytes, size_t size,
                        Offset offset) {
  return on_file<ssize_t>(call, Action::write, descriptor, [&](PosixFile& file) {
    return file.write({static_cast<const char*>(bytes), size}, offset);
  });
}

// All parts together are one operation, here and below.
ssize_t read_parts(const char* call, int descriptor, const iovec* parts, int count, Offset offset) {
  return on_file<ssize_t>(call, Action::read, descriptor, [&](PosixFile& file) -> PosixResult {
    if (count < 0 || count > IOV_MAX) return -EINVAL;
    std::size_t size = 0;
    for (const iovec& part : std::span(parts, count)) size += part.iov_len;
    std::string bytes(size, '\0');
    const PosixResult result = file.read(bytes, offset);
    std::string_view left(bytes.data(), std::max<PosixResult>(result, 0));
    for (const iovec& part : std::span(parts, count)) {
      left.remove_prefix(left.copy(static_cast<char*>(part.iov_base), part.iov_len));
    }
    return result;
  });
}

ssize_t write_parts(const char* call, int descriptor, const iovec* parts, int count, Offset offset,
                    int flags = 0) {
  return on_file<ssize_t>(call, Action::write, descriptor, [&](PosixFile& file) -> PosixResult {
    if (count < 0 || count > IOV_MAX) return -EINVAL;
    if ((flags & ~(RWF_HIPRI | RWF_NOWAIT | RWF_DSYNC | RWF_SYNC | RWF_APPEND)) != 0)
      return -ENOSYS;
    std::string bytes;
    for (const iovec& part : std::span(parts, count)) {
      bytes.append(static_cast<const char*>(part.iov_base), part.iov_len);
    }
    const int syncs = (flags & (RWF_DSYNC | RWF_SYNC)) != 0 ? O_DSYNC : 0;
    return file.write(bytes, offset, syncs | ((flags & RWF_APPEND) != 0 ? O_APPEND : 0));
  });
}

// Either file may be real.
ssize_t copy_bytes(int from, off_t* from_offset, int to, off_t* to_offset, size_t size) {
  struct stat status = {};
  if (::fstat(from, &status) != 0) return -1;
  if (!S_ISREG(status.st_mode)) return to_libc("", {}, -EINVAL);
  const off_t start = from_offset != nullptr ? *from_offset : ::lseek(from, 0, SEEK_CUR);
  std::string bytes(std::min<size_t>(size, std::max<off_t>(status.st_size - start, 0)), '\0');
  ssize_t count = ::pread(from, bytes.data(), bytes.size(), start);
  if (count < 0) return -1;
  count = to_offset != nullptr ? ::pwrite(to, bytes.data(), count, *to_offset)
                               : ::write(to, bytes.data(), count);
  if (count < 0) return -1;
  if (to_offset != nullptr) *to_offset += count;
  if (from_offset != nullptr) *from_offset += count;
  if (from_offset == nullptr) ::lseek(from, start + count, SEEK_SET);
  return count;
}

bool is_appending(int descriptor) {
  return (std::max(::fcntl(descriptor, F_GETFL), 0) & O_APPEND) != 0;
}

int sync_simulated(const char* call, int descriptor) {
  return on_file(call, Action::sync, descriptor, [](PosixFile& file) { return file.sync(); });
}

// Advice changes nothing, and neither does starting to write: sync_file_range() promises no
// durability.
int take_advice(const char* call, int descriptor) {
  return on_file(call, {}, descriptor, [](PosixFile&) { return 0; });
}

}  // namespace

const char* const kTransferHook = "write";

RECLAIMSIM_HOOK(ssize_t, read, int descriptor, void* buffer, size_t size) {
  const DescriptorKind kind = kind_of_descriptor(descriptor);
  if (kind == DescriptorKind::simulated)
    return read_simulated("read", descriptor, buffer, size, {});
  if (kind == DescriptorKind::random_device &&
      fill_with_random({static_cast<char*>(buffer), size})) {
    return static_cast<ssize_t>(size);
  }
  return RECLAIMSIM_ORIGINAL(read)(descriptor, buffer, size);
}

RECLAIMSIM_HOOK(ssize_t, pread, int descriptor, void* buffer, size_t size, off_t offset) {
  const DescriptorKind kind = kind_of_descriptor(descriptor);
  if (kind == DescriptorKind::random_device) return read_hook(descriptor, buffer, size);
  if (kind == DescriptorKind::real) {
    return RECLAIMSIM_ORIGINAL(pread)(descriptor, buffer, size, offset);
  }
  return read_simulated("pread", descriptor, buffer, size, offset);
}
RECLAIMSIM_HOOK_ALIAS(pread64, pread);

// What _FORTIFY_SOURCE calls. The originals abort if the buffer is too small.
RECLAIMSIM_HOOK_AS("__read_chk", ssize_t, checked_read, int descriptor, void* buffer, size_t size,
                   size_t room) {
  if (size <= room) return read_hook(descriptor, buffer, size);
  return RECLAIMSIM_ORIGINAL_OF("__read_chk", checked_read)(descriptor, buffer, size, room);
}

RECLAIMSIM_HOOK_AS("__pread_chk", ssize_t, checked_pread, int descriptor, void* buffer, size_t size,
                   off_t offset, size_t room) {
  if (size <= room) return pread_hook(descriptor, buffer, size, offset);
  return RECLAIMSIM_ORIGINAL_OF("__pread_chk", checked_pread)(descriptor, buffer, size, offset,
                                                              room);
}
RECLAIMSIM_HOOK_AS("__pread64_chk", ssize_t, checked_pread64, int descriptor, void* buffer,
                   size_t size, off_t offset, size_t room) {
  return checked_pread_hook(descriptor, buffer, size, offset, room);
}

RECLAIMSIM_HOOK(ssize_t, readv, int descriptor, const iovec* parts, int count) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(readv)(descriptor, parts, count);
  return read_parts("readv", descriptor, parts, count, {});
}

RECLAIMSIM_HOOK(ssize_t, preadv, int descriptor, const iovec* parts, int count, off_t offset) {
  if (is_simulated(descriptor)) return read_parts("preadv", descriptor, parts, count, offset);
  return RECLAIMSIM_ORIGINAL(preadv)(descriptor, parts, count, offset);
}
RECLAIMSIM_HOOK_ALIAS(preadv64, preadv);

RECLAIMSIM_HOOK(ssize_t, preadv2, int descriptor, const iovec* parts, int count, off_t offset,
                int flags) {
  if (!is_simulated(descriptor)) {
    return RECLAIMSIM_ORIGINAL(preadv2)(descriptor, parts, count, offset, flags);
  }
  return read_parts("preadv2", descriptor, parts, count, offset == -1 ? Offset() : offset);
}
RECLAIMSIM_HOOK_ALIAS(preadv64v2, preadv2);

RECLAIMSIM_HOOK(ssize_t, write, int descriptor, const void* bytes, size_t size) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(write)(descriptor, bytes, size);
  return write_simulated("write", descriptor, bytes, size, {});
}

RECLAIMSIM_HOOK(ssize_t, pwrite, int descriptor, const void* bytes, size_t size, off_t offset) {
  if (is_simulated(descriptor)) return write_simulated("pwrite", descriptor, bytes, size, offset);
  return RECLAIMSIM_ORIGINAL(pwrite)(descriptor, bytes, size, offset);
}
RECLAIMSIM_HOOK_ALIAS(pwrite64, pwrite);

RECLAIMSIM_HOOK(ssize_t, writev, int descriptor, const iovec* parts, int count) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(writev)(descriptor, parts, count);
  return write_parts("writev", descriptor, parts, count, {});
}

RECLAIMSIM_HOOK(ssize_t, pwritev, int descriptor, const iovec* parts, int count, off_t offset) {
  if (is_simulated(descriptor)) return write_parts("pwritev", descriptor, parts, count, offset);
  return RECLAIMSIM_ORIGINAL(pwritev)(descriptor, parts, count, offset);
}
RECLAIMSIM_HOOK_ALIAS(pwritev64, pwritev);

RECLAIMSIM_HOOK(ssize_t, pwritev2, int descriptor, const iovec* parts, int count, off_t offset,
                int flags) {
  if (!is_simulated(descriptor)) {
    return RECLAIMSIM_ORIGINAL(pwritev2)(descriptor, parts, count, offset, flags);
  }
  return write_parts("pwritev2", descriptor, parts, count, offset == -1 ? Offset() : offset, flags);
}
RECLAIMSIM_HOOK_ALIAS(pwritev64v2, pwritev2);

RECLAIMSIM_HOOK(ssize_t, sendfile, int to, int from, off_t* offset, size_t size) {
  if (!is_simulated(to) && !is_simulated(from)) {
    return RECLAIMSIM_ORIGINAL(sendfile)(to, from, offset, size);
  }
  if (is_appending(to)) return to_libc("sendfile", {}, -EINVAL);
  return copy_bytes(from, offset, to, nullptr, size);
}
RECLAIMSIM_HOOK_ALIAS(sendfile64, sendfile);

RECLAIMSIM_HOOK(ssize_t, copy_file_range, int from, off_t* from_offset, int to, off_t* to_offset,
                size_t size, unsigned flags) {
  if (!is_simulated(to) && !is_simulated(from)) {
    return RECLAIMSIM_ORIGINAL(copy_file_range)(from, from_offset, to, to_offset, size, flags);
  }
  if (flags != 0) return to_libc("copy_file_range", {}, -EINVAL);
  if (is_appending(to)) return to_libc("copy_file_range", {}, -EBADF);
  if (is_simulated(to) != is_simulated(from)) return to_libc("copy_file_range", {}, -EXDEV);
  return copy_bytes(from, from_offset, to, to_offset, size);
}

RECLAIMSIM_HOOK(off_t, lseek, int descriptor, off_t offset, int whence) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(lseek)(descriptor, offset, whence);
  return on_file<off_t>("lseek", {}, descriptor,
                        [&](PosixFile& file) { return file.seek(offset, whence); });
}
RECLAIMSIM_HOOK_ALIAS(lseek64, lseek);

RECLAIMSIM_HOOK(int, ftruncate, int descriptor, off_t size) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(ftruncate)(descriptor, size);
  return on_file("ftruncate", Action::write, descriptor,
                 [&](PosixFile& file) { return file.resize(size); });
}
RECLAIMSIM_HOOK_ALIAS(ftruncate64, ftruncate);

RECLAIMSIM_HOOK(int, fallocate, int descriptor, int mode, off_t offset, off_t length) {
  if (!is_simulated(descriptor)) {
    return RECLAIMSIM_ORIGINAL(fallocate)(descriptor, mode, offset, length);
  }
  return on_file("fallocate", Action::write, descriptor,
                 [&](PosixFile& file) { return file.allocate(mode, offset, length); });
}
RECLAIMSIM_HOOK_ALIAS(fallocate64, fallocate);

RECLAIMSIM_HOOK(int, posix_fallocate, int descriptor, off_t offset, off_t length) {
  if (is_simulated(descriptor))
    return fallocate_hook(descriptor, 0, offset, length) == 0 ? 0 : errno;
  return RECLAIMSIM_ORIGINAL(posix_fallocate)(descriptor, offset, length);
}
RECLAIMSIM_HOOK_ALIAS(posix_fallocate64, posix_fallocate);

RECLAIMSIM_HOOK(int, fsync, int descriptor) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(fsync)(descriptor);
  return sync_simulated("fsync", descriptor);
}

RECLAIMSIM_HOOK(int, fdatasync, int descriptor) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(fdatasync)(descriptor);
  return sync_simulated("fdatasync", descriptor);
}

RECLAIMSIM_HOOK(int, syncfs, int descriptor) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(syncfs)(descriptor);
  return on_node("syncfs", Action::sync, descriptor,
                 [](Posix& posix, PosixPath path) { return posix.sync_all(path); });
}

// Beside a mount the real disks are left alone: they may take seconds, and nothing would show it.
RECLAIMSIM_HOOK(void, sync, void) {
  if (!any_mount()) return RECLAIMSIM_ORIGINAL(sync)();
  reach_file_call(Action::sync);
  const Session session;
  for (const auto& each : all_mounts()) each->posix->sync_all({each->path});
}

RECLAIMSIM_HOOK(int, sync_file_range, int descriptor, off_t offset, off_t length, unsigned flags) {
  if (is_simulated(descriptor)) return take_advice("sync_file_range", descriptor);
  return RECLAIMSIM_ORIGINAL(sync_file_range)(descriptor, offset, length, flags);
}

RECLAIMSIM_HOOK(int, posix_fadvise, int descriptor, off_t offset, off_t length, int advice) {
  if (is_simulated(descriptor)) return take_advice("posix_fadvise", descriptor) == 0 ? 0 : errno;
  return RECLAIMSIM_ORIGINAL(posix_fadvise)(descriptor, offset, length, advice);
}
RECLAIMSIM_HOOK_ALIAS(posix_fadvise64, posix_fadvise);

RECLAIMSIM_HOOK(ssize_t, readahead, int descriptor, off_t offset, size_t length) {
  if (is_simulated(descriptor)) return take_advice("readahead", descriptor);
  return RECLAIMSIM_ORIGINAL(readahead)(descriptor, offset, length);
}

}  // namespace reclaimsim::disk
