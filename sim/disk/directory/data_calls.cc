// Calls on a descriptor or a mapping. No real file is ever synced.
#include <linux/fs.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/uio.h>

#include <climits>
#include <cstring>

#include "reclaimsim/subject.h"
#include "sim/disk/directory/calls.h"

namespace reclaimsim::disk {
namespace {

enum class Buffers { one, many };
enum class WriteAt { position, argument, argument_and_flags };

// The volume's end of a descriptor, for one call.
struct OpenedFile {
  OpenedFile(const Served& served, int descriptor) : file(served.file_of(descriptor)) {
    if (file == nullptr) return;
    // Another thread's write may be about to move the position.
    served.shadow.await_writes(file);
    const std::optional<TrappedCall::OpenFile> state = served.call.open_file(descriptor);
    if (!state) return;
    position = state->position;
    if (file->changes_unseen) served.shadow.copy_in(*file);
    posix = served.posix.reopen(file->node, file->path, state->flags);
  }
  explicit operator bool() const { return posix != nullptr; }

  Shadow::File* file;
  off_t position = 0;
  std::shared_ptr<PosixFile> posix;
};

std::optional<std::string> bytes_to_write(const TrappedCall& call, Buffers buffers) {
  if (buffers == Buffers::one) return call.bytes_at(call[1], call[2]);
  const auto list =
      call[2] > IOV_MAX ? std::nullopt : call.bytes_at(call[1], call[2] * sizeof(iovec));
  if (!list) return std::nullopt;
  std::string bytes;
  for (std::size_t start = 0; start < list->size(); start += sizeof(iovec)) {
    std::array<std::uint64_t, 2> address_and_size = {};
    std::memcpy(address_and_size.data(), list->data() + start, sizeof(iovec));
    const std::optional<std::string> part = call.bytes_at(address_and_size[0], address_and_size[1]);
    if (!part) return std::nullopt;
    bytes += *part;
  }
  return bytes;
}

template <Buffers kBuffers, WriteAt kOffset>
Verdict serve_write(const Served& served) {
  const TrappedCall& call = served.call;
  const OpenedFile opened(served, call.integer(0));
  std::optional<std::string> bytes = opened ? bytes_to_write(call, kBuffers) : std::nullopt;
  if (!bytes) return {};
  const Shadow::File* const file = opened.file;

  off_t offset = kOffset == WriteAt::position ? opened.position : static_cast<off_t>(call[3]);
  int flags = opened.posix->flags();
  if (kOffset == WriteAt::argument_and_flags) {
    if (offset == -1) offset = opened.position;
    if ((call[5] & RWF_APPEND) != 0) flags |= O_APPEND;
    if ((call[5] & (RWF_DSYNC | RWF_SYNC)) != 0) flags |= O_DSYNC;
  }
  if ((flags & O_APPEND) != 0) offset = std::ssize(served.volume().tree()[file->node].bytes);
  const std::uint64_t operations = served.volume().operations();
  const PosixResult result = opened.posix->write(*bytes, offset, flags);
  if (result > 0) served.shadow.expect_write(call.thread(), *file, offset, std::move(*bytes));
  if (result >= 0) return {};
  // It was the sync of O_DSYNC that failed, so the bytes are in the cache.
  if (served.volume().operations() > operations)
    served.shadow.copy_out(*file, offset, bytes->size());
  return failed_call(served, result, file->path);
}

Verdict admit_read(const Served& served, int descriptor) {
  Volume& volume = served.volume();
  if (!volume.armed() && !volume.failing()) return {};
  const Shadow::File* const file = served.file_of(descriptor);
  if (file == nullptr || file->is_directory || volume.admit(Operation::read, file->path)) return {};
  return {injected_errno(volume)};
}

Verdict serve_read(const Served& served) {
  return served.call[2] == 0 ? Verdict() : admit_read(served, served.call.integer(0));
}

// The kernel moves the bytes, and they are read back.
template <std::size_t kFrom, std::size_t kTo, std::size_t kLength>
Verdict serve_copy(const Served& served) {
  if (Verdict read = admit_read(served, served.call.integer(kFrom)); read.result) return read;
  const OpenedFile to(served, served.call.integer(kTo));
  if (!to || !to.posix->is_writable()) return {};
  if ((to.posix->flags() & O_DSYNC) != 0) return refuse_call(served, to.file->path);
  to.file->changes_unseen = true;
  const std::optional<struct stat> from = served.call.status_of(served.call.integer(kFrom));
  const std::uint64_t most = from && S_ISREG(from->st_mode) ? from->st_size : served.call[kLength];
  if (served.volume().admit(Operation::write, to.file->path,
                            std::min(most, served.call[kLength]))) {
    return {};
  }
  return {injected_errno(served.volume())};
}

Verdict serve_resize(const Served& served) {
  const OpenedFile opened(served, served.call.integer(0));
  if (!opened) return {};
  const PosixResult error = opened.posix->resize(static_cast<off_t>(served.call[1]));
  if (error < 0 || served.is_too_late()) return failed_call(served, error, opened.file->path);
  served.shadow.copy_out(*opened.file, 0, 0);
  return {0};
}

Verdict serve_allocate(const Served& served) {
  const OpenedFile opened(served, served.call.integer(0));
  if (!opened) return {};
  const int mode = served.call.integer(1);
  const auto offset = static_cast<off_t>(served.call[2]);
  const PosixResult error =
      opened.posix->allocate(mode, offset, static_cast<off_t>(served.call[3]));
  if (error < 0 || served.is_too_late()) return failed_call(served, error, opened.file->path);
  const bool clears = (mode & ~FALLOC_FL_KEEP_SIZE) != 0 &&
                      offset < std::ssize(served.volume().tree()[opened.file->node].bytes);
  served.shadow.copy_out(*opened.file, clears ? offset : 0, clears ? served.call[3] : 0);
  return {0};
}

Verdict sync_file(const Served& served, const Shadow::File& file) {
  served.shadow.copy_in(file);
  return {served.volume().sync(file.node, file.path) ? 0 : injected_errno(served.volume())};
}

Verdict serve_sync(const Served& served) {
  const Shadow::File* const file = served.file_of(served.call.integer(0));
  return file == nullptr ? Verdict() : sync_file(served, *file);
}

Verdict sync_everything(const Served& served) {
  served.shadow.copy_all_in();
  return {served.posix.sync_all({"."})};
}

Verdict serve_map(const Served& served) {
  const int descriptor = served.call.integer(4);
  if (Verdict read = admit_read(served, descriptor); read.result) return read;
  if ((served.call[3] & MAP_SHARED) == 0) return {};
  // Whatever the protection is now, since mprotect() can change it.
  const OpenedFile opened(served, descriptor);
  if (opened && opened.posix->is_writable()) {
    opened.file->is_mapped = opened.file->changes_unseen = true;
  }
  return {};
}

// Of the whole file, as on a mount.
Verdict serve_mapping_sync(const Served& served) {
  const std::uint64_t start = served.call[0];
  if (start % sysconf(_SC_PAGESIZE) != 0) return {};
  Verdict verdict;
  const Shadow::File* last = nullptr;
  for (const auto& [inode, path] : served.call.shared_mappings(start, start + served.call[1])) {
    const Shadow::File* const file = served.shadow.find_mapped(inode, path);
    if (file == nullptr || !file->is_mapped || std::exchange(last, file) == file) continue;
    verdict = sync_file(served, *file);
    if (verdict.result != 0) break;
  }
  return verdict;
}

template <long kResult>
Verdict answer_for_ours(const Served& served) {
  return served.file_of(served.call.integer(0)) == nullptr ? Verdict() : Verdict{kResult};
}

// Programs try it and fall back, since containers commonly forbid it. So it bars no finding.
Verdict decline_ring(const Served& /*served*/) {
  Recorder::unchecked("io_uring", "io_uring_setup was refused, so code that uses it did not run");
  return {-ENOSYS};
}

}  // namespace

std::vector<FileCall> data_calls() {
  using enum Trap::When;
  using S = const Served&;
  return {
      {{SYS_write}, "write", serve_write<Buffers::one, WriteAt::position>},
      {{SYS_pwrite64}, "write", serve_write<Buffers::one, WriteAt::argument>},
      {{SYS_writev}, "write", serve_write<Buffers::many, WriteAt::position>},
      {{SYS_pwritev}, "write", serve_write<Buffers::many, WriteAt::argument>},
      {{SYS_pwritev2}, "write", serve_write<Buffers::many, WriteAt::argument_and_flags>},
      // Standard input has the requests.
      {{SYS_read, any_bit_set, 0, ~0U}, "read", serve_read},
      {{SYS_pread64}, "read", serve_read},
      {{SYS_readv}, "read", serve_read},
      {{SYS_preadv}, "read", serve_read},
      {{SYS_preadv2}, "read", serve_read},
      {{SYS_sendfile}, "sendfile", serve_copy<1, 0, 3>},
      {{SYS_copy_file_range}, "copy_file_range", serve_copy<0, 2, 4>},
      {{SYS_splice}, "splice", serve_copy<0, 2, 4>},
      {{SYS_ftruncate}, "ftruncate", serve_resize},
      {{SYS_fallocate}, "fallocate", serve_allocate},
      {{SYS_fsync}, "fsync", serve_sync},
      {{SYS_fdatasync}, "fdatasync", serve_sync},
      {{SYS_sync}, "sync", sync_everything},
      {{SYS_syncfs},
       "syncfs",
       [](S s) {
         return s.file_of(s.call.integer(0)) == nullptr ? Verdict() : sync_everything(s);
       }},
      // It promises nothing about a power loss.
      {{SYS_sync_file_range}, "sync_file_range", answer_for_ours<0>},
      {{SYS_mmap, no_bit_set, 3, MAP_ANONYMOUS}, "mmap", serve_map},
      {{SYS_msync, any_bit_set, 2, MS_SYNC}, "msync", serve_mapping_sync},
      // As ext4 answers.
      {{SYS_ioctl, equal, 1, FICLONE}, "ioctl", answer_for_ours<-EOPNOTSUPP>},
      {{SYS_ioctl, equal, 1, FICLONERANGE}, "ioctl", answer_for_ours<-EOPNOTSUPP>},
      {{SYS_fsetxattr}, "setxattr", refuse_for_ours},
      {{SYS_io_uring_setup}, "io_uring_setup", decline_ring},
      {{SYS_io_setup}, "io_setup", [](S s) { return refuse_call(s, ""); }},
  };
}

}  // namespace reclaimsim::disk
