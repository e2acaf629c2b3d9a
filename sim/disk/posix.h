// A volume behind the calls of Linux that take a path. It knows nothing of descriptors' numbers, or
// of how a call gets here. Permissions are kept and not enforced, as for root.
#pragma once

#include <sys/stat.h>
#include <sys/statfs.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "sim/disk/posix_file.h"

namespace reclaimsim::disk {

// What a call is about.
struct PosixPath {
  // Absolute and normal, but it may end in "/" or "/.", as what the caller wrote did.
  std::string_view text;
  // Set when the call names an open file. The text then only describes it.
  NodeId node = NodeId::none;
};

class Posix {
 public:
  Posix(std::shared_ptr<Volume> volume, dev_t device);

  [[nodiscard]] const std::shared_ptr<Volume>& volume() const { return volume_; }

  PosixResult open(PosixPath path, int flags, mode_t mode, std::shared_ptr<PosixFile>& file);
  // For a file whose descriptor the kernel keeps, and has checked.
  std::shared_ptr<PosixFile> reopen(NodeId node, std::string path, int flags);
  PosixResult truncate(PosixPath path, off_t size);

  PosixResult make_directory(PosixPath path, mode_t mode);
  PosixResult remove_directory(PosixPath path);
  PosixResult unlink(PosixPath path);
  PosixResult link(PosixPath from, PosixPath to);
  // The flags are those of renameat2().
  PosixResult rename(PosixPath from, PosixPath to, unsigned flags);
  // Makes this name durable as it is now, as no operation.
  void sync_name(PosixPath path);
  // As syncfs(): one operation.
  PosixResult sync_all(PosixPath path);

  PosixResult stat(PosixPath path, struct stat& status);
  PosixResult statfs(PosixPath path, struct statfs& status);
  PosixResult access(PosixPath path, int mode);
  PosixResult expect_directory(PosixPath path);
  // Nothing for a directory that has been removed.
  std::optional<std::string> path_of(NodeId directory);

  // These are no operations, and are durable at once.
  PosixResult set_permissions(PosixPath path, mode_t mode);
  PosixResult set_owner(PosixPath path, uid_t user, gid_t group);
  // The time may be UTIME_NOW or UTIME_OMIT.
  PosixResult set_modified(PosixPath path, timespec time);

 private:
  struct Found;
  Tree& tree() { return volume_->tree(); }
  Found look_up(PosixPath path);
  template <typename Call>
  PosixResult on_existing(PosixPath path, const Call& call);
  PosixResult create(const Found& found, bool is_directory, mode_t mode, NodeId& created);
  PosixResult create_for_open(Found& found, int flags, mode_t mode);
  PosixResult remove(const Found& found);
  PosixResult check_rename(const Found& from, const Found& to, unsigned flags);
  bool lies_in(NodeId directory, NodeId ancestor);

  std::shared_ptr<Volume> volume_;
  std::shared_ptr<PosixLocks> locks_ = std::make_shared<PosixLocks>();
  dev_t device_;
};

}  // namespace reclaimsim::disk
