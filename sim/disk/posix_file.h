// An open file or directory, with the calls and errors of Linux: what dup() shares. It follows its
// node through renames and outlives the node's last name.
#pragma once

#include <fcntl.h>
#include <sys/types.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/disk/posix_locks.h"
#include "sim/disk/posix_mapping.h"
#include "sim/disk/posix_result.h"

namespace reclaimsim::disk {

// The same on every run. No real file has the numbers 0 and 1.
constexpr ino_t inode_of(NodeId node) { return static_cast<ino_t>(node) + 1; }

struct DirectoryEntry {
  std::string name;
  ino_t inode = 0;
  bool is_directory = false;
};

class PosixFile {
 public:
  // `flags` are those of open(). `path` names the file in the list of operations.
  PosixFile(std::shared_ptr<Volume> volume, std::shared_ptr<PosixLocks> locks, NodeId node,
            std::string path, int flags);
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;
  ~PosixFile() { close(); }

  void close();
  // False after close(), and after a restart. Every call that has a result then gives -EBADF.
  [[nodiscard]] bool is_open() const;

  [[nodiscard]] NodeId node() const { return node_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] int flags() const { return flags_; }
  [[nodiscard]] bool is_readable() const;
  [[nodiscard]] bool is_writable() const;
  [[nodiscard]] bool is_directory() const { return is_directory_; }
  PosixResult set_flags(int flags);

  // With no offset, at the file's own position, which then moves. `more_flags` may add O_APPEND
  // and O_DSYNC for one call.
  PosixResult read(std::span<char> buffer, std::optional<off_t> offset = {});
  PosixResult write(std::string_view bytes, std::optional<off_t> offset = {}, int more_flags = 0);
  PosixResult seek(off_t offset, int whence);
  // As FIONREAD: below zero past the end.
  PosixResult count_bytes_left(int& count);
  PosixResult resize(off_t size);
  // As fallocate().
  PosixResult allocate(int mode, off_t offset, off_t length);
  PosixResult sync();
  // The arguments are those of mmap(). Mapping counts as a read.
  PosixResult map(int protection, int map_flags, std::shared_ptr<PosixMapping>& mapping);

  // 1 and the next entry, or 0 at the end. The names are those that were there at position 0.
  PosixResult read_entry(DirectoryEntry& entry);

  // These never wait: they give -EAGAIN. The operation is LOCK_SH, LOCK_EX or LOCK_UN.
  PosixResult lock_whole(int operation);
  // A range is locked for the process, or else for this open file.
  PosixResult lock_range(const struct flock& range, bool for_process);
  PosixResult test_range(struct flock& range, bool for_process);
  // What closing any descriptor of the file does.
  void release_process_locks();

 private:
  template <typename Call>
  PosixResult if_usable(const Call& call);
  [[nodiscard]] const FileBytes& bytes() const { return volume_->tree()[node_].bytes; }
  [[nodiscard]] off_t size() const { return static_cast<off_t>(bytes().size()); }
  PosixResult put(std::string_view bytes, off_t offset);
  void list_entries();
  PosixLocks& locks() { return locks_->in_life(life_); }
  PosixResult to_lock(const struct flock& range, bool for_process, PosixLock& lock) const;

  std::shared_ptr<Volume> volume_;  // null once closed
  std::shared_ptr<PosixLocks> locks_;
  NodeId node_;
  std::string path_;
  int flags_;
  std::uint64_t life_;
  bool is_directory_;
  off_t position_ = 0;
  std::vector<DirectoryEntry> entries_;
};

}  // namespace reclaimsim::disk
