#include "sim/disk/posix_file.h"

#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace reclaimsim::disk {
namespace {

// But for its end, a file has no holes: all of it is in memory.
constexpr off_t kLargestFileBytes = off_t{1} << 31;

bool is_too_large(off_t offset, std::size_t length) {
  return offset > kLargestFileBytes ||
         length > static_cast<std::size_t>(kLargestFileBytes - offset);
}

}  // namespace

PosixFile::PosixFile(std::shared_ptr<Volume> volume, std::shared_ptr<PosixLocks> locks, NodeId node,
                     std::string path, int flags)
    : volume_(std::move(volume)),
      locks_(std::move(locks)),
      node_(node),
      path_(std::move(path)),
      flags_(flags & ~(O_CREAT | O_EXCL | O_NOCTTY | O_TRUNC | O_CLOEXEC)),
      life_(volume_->life()),
      is_directory_(volume_->tree()[node].is_directory) {
  volume_->tree().open(node_);
}

void PosixFile::close() {
  if (is_open()) {
    const auto guard = volume_->guard();
    locks().release(node_, this);
    volume_->tree().close(node_);
  }
  volume_.reset();
}

bool PosixFile::is_open() const {
  if (!volume_) return false;
  const auto guard = volume_->guard();
  return life_ == volume_->life();
}

bool PosixFile::is_readable() const {
  return (flags_ & O_ACCMODE) == O_RDONLY || (flags_ & O_ACCMODE) == O_RDWR;
}

bool PosixFile::is_writable() const {
  return (flags_ & O_ACCMODE) == O_WRONLY || (flags_ & O_ACCMODE) == O_RDWR;
}

template <typename Call>
PosixResult PosixFile::if_usable(const Call& call) {
  if (!volume_ || (flags_ & O_PATH) != 0) return -EBADF;
  const auto guard = volume_->enter();
  if (life_ != volume_->life()) return -EBADF;
  return call();
}

PosixResult PosixFile::set_flags(int flags) {
  constexpr int kSettable = O_APPEND | O_DIRECT | O_NOATIME | O_NONBLOCK;
  return if_usable([&] {
    flags_ = (flags_ & ~kSettable) | (flags & kSettable);
    return 0;
  });
}

PosixResult PosixFile::read(std::span<char> buffer, std::optional<off_t> offset) {
  if (offset && *offset < 0) return -EINVAL;
  return if_usable([&]() -> PosixResult {
    if (!is_readable()) return -EBADF;
    if (is_directory_) return -EISDIR;
    if (buffer.empty()) return 0;
    if (!volume_->admit(Operation::read, path_)) return injected_errno(*volume_);
    const off_t start = std::min(offset.value_or(position_), size());
    const auto count = static_cast<off_t>(bytes().read(start, buffer));
    if (!offset) position_ += count;
    return count;
  });
}

PosixResult PosixFile::put(std::string_view bytes, off_t offset) {
  if (is_too_large(offset, bytes.size())) return -EFBIG;
  if (!volume_->admit(Operation::write, path_, bytes.size())) return injected_errno(*volume_);
  volume_->write(node_, offset, bytes);
  return 0;
}

PosixResult PosixFile::write(std::string_view bytes, std::optional<off_t> offset, int more_flags) {
  if (offset && *offset < 0) return -EINVAL;
  const int flags = flags_ | more_flags;
  return if_usable([&]() -> PosixResult {
    if (!is_writable()) return -EBADF;
    if (bytes.empty()) return 0;
    // On Linux, O_APPEND also overrules the offset of pwrite().
    const off_t start = (flags & O_APPEND) != 0 ? size() : offset.value_or(position_);
    if (const PosixResult error = put(bytes, start)) return error;
    if (!offset) position_ = start + std::ssize(bytes);
    // O_SYNC includes this bit.
    if ((flags & O_DSYNC) != 0 && !volume_->sync(node_, path_)) return injected_errno(*volume_);
    return std::ssize(bytes);
  });
}

PosixResult PosixFile::seek(off_t offset, int whence) {
  return if_usable([&]() -> PosixResult {
    if (whence == SEEK_DATA || whence == SEEK_HOLE) {
      if (offset < 0 || offset >= size()) return -ENXIO;
      return position_ = whence == SEEK_DATA ? offset : size();
    }
    if (whence != SEEK_SET && whence != SEEK_CUR && whence != SEEK_END) return -EINVAL;
    const off_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position_ : size();
    off_t position = 0;
    if (__builtin_add_overflow(base, offset, &position) || position < 0) return -EINVAL;
    return position_ = position;
  });
}

PosixResult PosixFile::count_bytes_left(int& count) {
  return if_usable([&] {
    count = static_cast<int>(size() - position_);
    return is_directory_ ? -ENOTTY : 0;
  });
}

PosixResult PosixFile::resize(off_t new_size) {
  if (new_size < 0) return -EINVAL;
  return if_usable([&]() -> PosixResult {
    if (!is_writable()) return -EINVAL;
    if (is_too_large(new_size, 0)) return -EFBIG;
    if (new_size != size() && !volume_->admit(Operation::resize, path_, new_size)) {
      return injected_errno(*volume_);
    }
    volume_->resize(node_, new_size);  // the same size is no operation, but stamps the file
    return 0;
  });
}

// Space is not simulated, so only a change of the bytes is an operation: a write of zeros.
PosixResult PosixFile::allocate(int mode, off_t offset, off_t length) {
  return if_usable([&]() -> PosixResult {
    if (offset < 0 || length <= 0) return -EINVAL;
    const bool keeps_size = (mode & FALLOC_FL_KEEP_SIZE) != 0;
    const int effect = mode & ~FALLOC_FL_KEEP_SIZE;
    if (effect == FALLOC_FL_PUNCH_HOLE && !keeps_size) return -EOPNOTSUPP;
    if (!is_writable()) return -EBADF;
    if (effect != 0 && effect != FALLOC_FL_PUNCH_HOLE && effect != FALLOC_FL_ZERO_RANGE) {
      return -ENOSYS;
    }
    off_t end = 0;
    if (__builtin_add_overflow(offset, length, &end)) return -EFBIG;
    if (keeps_size) end = std::min(end, size());
    if (is_too_large(end, 0)) return -EFBIG;
    const off_t start = effect == 0 ? size() : offset;
    return start < end ? put(std::string(end - start, '\0'), start) : 0;
  });
}

PosixResult PosixFile::sync() {
  return if_usable([&] { return volume_->sync(node_, path_) ? 0 : injected_errno(*volume_); });
}

PosixResult PosixFile::map(int protection, int map_flags, std::shared_ptr<PosixMapping>& mapping) {
  return if_usable([&]() -> PosixResult {
    const bool is_shared = (map_flags & MAP_SHARED) != 0;
    if (!is_readable()) return -EACCES;
    if (is_shared && (protection & PROT_WRITE) != 0 && !is_writable()) return -EACCES;
    if (is_directory_) return -ENODEV;
    if (!volume_->admit(Operation::read, path_)) return injected_errno(*volume_);
    // Whatever the protection is now, since mprotect() can change it.
    mapping = PosixMapping::make(volume_, node_, path_, is_shared && is_writable());
    return mapping ? 0 : -errno;
  });
}

void PosixFile::list_entries() {
  const Tree& tree = volume_->tree();
  entries_.clear();
  if (tree.parent_of(node_) == NodeId::none) return;
  entries_.push_back({".", inode_of(node_), true});
  entries_.push_back({"..", inode_of(tree.parent_of(node_)), true});
  for (const auto& [name, id] : tree[node_].entries) {
    entries_.push_back({name, inode_of(id), tree[id].is_directory});
  }
}

PosixResult PosixFile::read_entry(DirectoryEntry& entry) {
  return if_usable([&]() -> PosixResult {
    if (!is_directory_) return -ENOTDIR;
    if (position_ == 0 || entries_.empty()) list_entries();
    if (position_ >= std::ssize(entries_)) return 0;
    entry = entries_[position_++];
    return 1;
  });
}

PosixResult PosixFile::lock_whole(int operation) {
  if (operation != LOCK_SH && operation != LOCK_EX && operation != LOCK_UN) return -EINVAL;
  return if_usable([&]() -> PosixResult {
    // As on Linux, a lock that cannot be converted is lost.
    PosixLock lock{.file = node_, .owner = this};
    locks().set(lock);
    if (operation == LOCK_UN) return 0;
    lock.kind = operation == LOCK_SH ? PosixLock::Kind::shared : PosixLock::Kind::exclusive;
    if (locks().conflict_with(lock)) return -EAGAIN;
    locks().set(lock);
    return 0;
  });
}

PosixResult PosixFile::to_lock(const struct flock& range, bool for_process, PosixLock& lock) const {
  const int whence = range.l_whence;
  if (whence != SEEK_SET && whence != SEEK_CUR && whence != SEEK_END) return -EINVAL;
  if (range.l_type != F_RDLCK && range.l_type != F_WRLCK && range.l_type != F_UNLCK) return -EINVAL;
  if (!for_process && range.l_pid != 0) return -EINVAL;
  const off_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position_ : size();
  off_t start = 0;
  off_t end = PosixLock::kEndless;
  if (__builtin_add_overflow(base, range.l_start, &start)) return -EOVERFLOW;
  if (range.l_len != 0 && __builtin_add_overflow(start, range.l_len, &end)) return -EOVERFLOW;
  if (std::min(start, end) < 0) return -EINVAL;
  lock = {.file = node_,
          .family = PosixLock::Family::range,
          .owner = for_process ? nullptr : this,
          .start = std::min(start, end),
          .end = std::max(start, end)};
  if (range.l_type == F_RDLCK) lock.kind = PosixLock::Kind::shared;
  if (range.l_type == F_WRLCK) lock.kind = PosixLock::Kind::exclusive;
  return 0;
}

PosixResult PosixFile::lock_range(const struct flock& range, bool for_process) {
  return if_usable([&]() -> PosixResult {
    PosixLock lock;
    if (const PosixResult error = to_lock(range, for_process, lock)) return error;
    if (lock.kind == PosixLock::Kind::shared && !is_readable()) return -EBADF;
    if (lock.kind == PosixLock::Kind::exclusive && !is_writable()) return -EBADF;
    if (locks().conflict_with(lock)) return -EAGAIN;
    locks().set(lock);
    return 0;
  });
}

PosixResult PosixFile::test_range(struct flock& range, bool for_process) {
  return if_usable([&]() -> PosixResult {
    PosixLock lock;
    if (const PosixResult error = to_lock(range, for_process, lock)) return error;
    if (lock.kind == PosixLock::Kind::none) return -EINVAL;
    const std::optional<PosixLock> held = locks().conflict_with(lock);
    range.l_type = F_UNLCK;
    if (!held) return 0;
    range.l_type = held->kind == PosixLock::Kind::shared ? F_RDLCK : F_WRLCK;
    range.l_whence = SEEK_SET;
    range.l_start = held->start;
    range.l_len = held->end == PosixLock::kEndless ? 0 : held->end - held->start;
    range.l_pid = held->owner == nullptr ? getpid() : -1;
    return 0;
  });
}

void PosixFile::release_process_locks() {
  if_usable([&] {
    locks().release(node_, nullptr);
    return 0;
  });
}

}  // namespace reclaimsim::disk
