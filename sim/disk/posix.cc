// Where a call has several reasons to fail, they are tested in the order of Linux.
#include "sim/disk/posix.h"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <utility>
#include <vector>

namespace reclaimsim::disk {
namespace {

constexpr long kBlockBytes = 4096;
constexpr mode_t kPermissionBits = 07777;
// Not the process's own, which differs between hosts.
constexpr mode_t kUmask = 022;

}  // namespace

struct Posix::Found : Place {
  std::string_view path = {};  // without its ending
  bool ends_in_slash = false;
  bool ends_in_dot = false;
  bool is_directory = false;
  PosixResult error = 0;  // if not even the place is there

  [[nodiscard]] bool exists() const { return node != NodeId::none; }
  [[nodiscard]] PosixResult unless_existing() const {
    if (error != 0) return error;
    if (!exists()) return -ENOENT;
    return ends_in_slash && !is_directory ? -ENOTDIR : 0;
  }
};

Posix::Posix(std::shared_ptr<Volume> volume, dev_t device)
    : volume_(std::move(volume)), device_(device) {}

Posix::Found Posix::look_up(PosixPath path) {
  Found found;
  found.path = path.text;
  found.node = path.node;
  if (!found.exists()) {
    found.ends_in_dot = path.text.ends_with("/.");
    found.ends_in_slash = path.text.ends_with('/');
    found.path.remove_suffix(found.ends_in_dot ? 2 : found.ends_in_slash ? 1 : 0);
    static_cast<Place&>(found) = tree().find(found.path);
  }
  found.is_directory = found.exists() && tree()[found.node].is_directory;
  if (!found.exists() && found.directory == NodeId::none) {
    found.error = found.through_file ? -ENOTDIR : -ENOENT;
  } else if (found.name.size() > NAME_MAX) {
    found.error = -ENAMETOOLONG;
  } else if (found.ends_in_dot && !found.is_directory) {
    found.error = found.exists() ? -ENOTDIR : -ENOENT;
  }
  return found;
}

template <typename Call>
PosixResult Posix::on_existing(PosixPath path, const Call& call) {
  const auto guard = volume_->enter();
  const Found found = look_up(path);
  if (const PosixResult error = found.unless_existing()) return error;
  return call(found);
}

PosixResult Posix::create(const Found& found, bool is_directory, mode_t mode, NodeId& created) {
  if (!volume_->admit(is_directory ? Operation::make_directory : Operation::create, found.path)) {
    return injected_errno(*volume_);
  }
  created = tree().create(found, is_directory);
  tree().set_permissions(created, mode & kPermissionBits & ~kUmask);
  return 0;
}

// Leaves in `found` the node to open.
PosixResult Posix::create_for_open(Found& found, int flags, mode_t mode) {
  if ((flags & O_TMPFILE) == O_TMPFILE) {
    if ((flags & O_ACCMODE) == O_RDONLY) return -EINVAL;
    if (const PosixResult error = found.unless_existing()) return error;
    if (!found.is_directory) return -ENOTDIR;
    found = {{}, found.path};
    return create(found, false, mode, found.node);
  }
  if ((flags & O_CREAT) == 0) return found.unless_existing();
  if ((flags & O_DIRECTORY) != 0) return -EINVAL;
  if (found.error != 0) return found.error;
  if (found.ends_in_slash) return -EISDIR;
  if (found.exists()) return (flags & O_EXCL) != 0 ? -EEXIST : found.is_directory ? -EISDIR : 0;
  if (volume_->refuses_options_files() && found.name.starts_with("OPTIONS-")) return -EPERM;
  return create(found, false, mode, found.node);
}

PosixResult Posix::open(PosixPath path, int flags, mode_t mode, std::shared_ptr<PosixFile>& file) {
  const auto guard = volume_->enter();
  if ((flags & O_PATH) != 0) flags &= O_PATH | O_DIRECTORY | O_NOFOLLOW;
  Found found = look_up(path);
  if (const PosixResult error = create_for_open(found, flags, mode)) return error;
  if ((flags & O_TMPFILE) == O_DIRECTORY && !found.is_directory) return -ENOTDIR;
  if (found.is_directory && (flags & (O_ACCMODE | O_TRUNC)) != 0) return -EISDIR;
  const std::string name(found.path);
  if ((flags & O_TRUNC) != 0) {
    PosixFile writer(volume_, locks_, found.node, name, O_WRONLY);
    if (const PosixResult error = writer.resize(0)) return error;
  }
  file = std::make_shared<PosixFile>(volume_, locks_, found.node, name, flags);
  return 0;
}

std::shared_ptr<PosixFile> Posix::reopen(NodeId node, std::string path, int flags) {
  return std::make_shared<PosixFile>(volume_, locks_, node, std::move(path), flags);
}

PosixResult Posix::truncate(PosixPath path, off_t size) {
  if (size < 0) return -EINVAL;
  std::shared_ptr<PosixFile> file;
  const PosixResult error = open(path, O_WRONLY, 0, file);
  return error != 0 ? error : file->resize(size);
}

PosixResult Posix::make_directory(PosixPath path, mode_t mode) {
  const auto guard = volume_->enter();
  Found found = look_up(path);
  if (found.error != 0) return found.error;
  return found.exists() ? -EEXIST : create(found, true, mode, found.node);
}

PosixResult Posix::remove(const Found& found) {
  if (found.directory == NodeId::none) return -EPERM;
  if (!volume_->admit(Operation::remove, found.path)) return injected_errno(*volume_);
  tree().link(found, NodeId::none);
  return 0;
}

PosixResult Posix::remove_directory(PosixPath path) {
  return on_existing(path, [&](const Found& found) -> PosixResult {
    if (found.ends_in_dot) return -EINVAL;
    if (!found.is_directory) return -ENOTDIR;
    return tree()[found.node].entries.empty() ? remove(found) : -ENOTEMPTY;
  });
}

PosixResult Posix::unlink(PosixPath path) {
  return on_existing(
      path, [&](const Found& found) { return found.is_directory ? -EISDIR : remove(found); });
}

PosixResult Posix::link(PosixPath from, PosixPath to) {
  return on_existing(from, [&](const Found& source) -> PosixResult {
    const Found target = look_up(to);
    if (target.error != 0) return target.error;
    if (target.exists()) return -EEXIST;
    if (target.ends_in_slash) return -ENOENT;
    if (source.is_directory) return -EPERM;
    if (!volume_->admit(Operation::link, source.path, 0, target.path)) {
      return injected_errno(*volume_);
    }
    tree().link(target, source.node);
    return 0;
  });
}

bool Posix::lies_in(NodeId directory, NodeId ancestor) {
  while (directory != NodeId::none && directory != ancestor)
    directory = tree().parent_of(directory);
  return directory == ancestor;
}

PosixResult Posix::check_rename(const Found& from, const Found& to, unsigned flags) {
  const bool exchanges = flags == RENAME_EXCHANGE;
  if (flags == RENAME_WHITEOUT) return -ENOSYS;
  if (flags != 0 && flags != RENAME_NOREPLACE && !exchanges) return -EINVAL;
  if (from.error != 0) return from.error;
  if (to.error != 0) return to.error;
  if (from.ends_in_dot || from.directory == NodeId::none) return -EBUSY;
  if (to.ends_in_dot || to.directory == NodeId::none) {
    return flags == RENAME_NOREPLACE ? -EEXIST : -EBUSY;
  }
  if (!from.exists()) return -ENOENT;
  if (flags == RENAME_NOREPLACE && to.exists()) return -EEXIST;
  if (const PosixResult error = exchanges ? to.unless_existing() : 0) return error;
  if (!from.is_directory && (from.ends_in_slash || (to.ends_in_slash && !exchanges))) {
    return -ENOTDIR;
  }
  if (lies_in(to.directory, from.node)) return -EINVAL;
  if (to.exists() && lies_in(from.directory, to.node)) return exchanges ? -EINVAL : -ENOTEMPTY;
  if (exchanges || !to.exists() || from.node == to.node) return 0;
  if (from.is_directory != to.is_directory) return from.is_directory ? -ENOTDIR : -EISDIR;
  return tree()[to.node].entries.empty() ? 0 : -ENOTEMPTY;
}

PosixResult Posix::rename(PosixPath from, PosixPath to, unsigned flags) {
  const auto guard = volume_->enter();
  const Found source = look_up(from);
  const Found target = look_up(to);
  if (const PosixResult error = check_rename(source, target, flags)) return error;
  if (source.node == target.node) return 0;
  if (!volume_->admit(Operation::rename, source.path, 0, target.path)) {
    return injected_errno(*volume_);
  }
  if (flags == RENAME_EXCHANGE) {
    tree().exchange(source, target);
  } else {
    tree().rename(source, target);
  }
  return 0;
}

void Posix::sync_name(PosixPath path) {
  const auto guard = volume_->enter();
  const Found found = look_up(path);
  if (found.directory != NodeId::none) tree().sync_name(found);
}

PosixResult Posix::sync_all(PosixPath path) {
  const auto guard = volume_->enter();
  std::vector<NodeId> nodes;
  tree().walk(Tree::Reach::revivable, [&](const std::string&, NodeId id, bool first) {
    if (first) nodes.push_back(id);
  });
  if (volume_->admit(Operation::sync, path.text)) {
    for (const NodeId id : nodes) tree().sync(id);
    return 0;
  }
  if (const Fault fault = *volume_->struck(); fault.on == Fault::On::syncs) {
    for (const NodeId id : nodes) tree().fail_sync(id, fault.stays_cached);
  }
  return injected_errno(*volume_);
}

PosixResult Posix::stat(PosixPath path, struct stat& status) {
  return on_existing(path, [&](const Found& found) {
    static const uid_t kUser = geteuid();
    static const gid_t kGroup = getegid();
    const Node& node = tree()[found.node];
    status = {};
    status.st_dev = device_;
    status.st_ino = inode_of(found.node);
    status.st_mode = (node.is_directory ? S_IFDIR : S_IFREG) | node.permissions;
    status.st_nlink = tree().count_links(found.node);
    if (node.is_directory && status.st_nlink > 0) {
      ++status.st_nlink;  // for its own ".", and below for each ".."
      for (const auto& entry : node.entries) status.st_nlink += tree()[entry.second].is_directory;
    }
    status.st_uid = kUser;
    status.st_gid = kGroup;
    status.st_size = node.is_directory ? kBlockBytes : std::ssize(node.bytes);
    status.st_blksize = kBlockBytes;
    status.st_blocks = (status.st_size + kBlockBytes - 1) / kBlockBytes * (kBlockBytes / S_BLKSIZE);
    status.st_atim = status.st_ctim = status.st_mtim = node.modified;
    return 0;
  });
}

// A terabyte, all of it free unless the disk is full.
PosixResult Posix::statfs(PosixPath path, struct statfs& status) {
  return on_existing(path, [&](const Found&) {
    constexpr long kExt4Magic = 0xEF53;
    constexpr fsblkcnt_t kBlocks = (fsblkcnt_t{1} << 40) / kBlockBytes;
    const bool is_full = volume_->failing() && volume_->struck()->kind == Fault::Kind::disk_full;
    status = {};
    status.f_type = kExt4Magic;
    status.f_bsize = status.f_frsize = kBlockBytes;
    status.f_blocks = status.f_files = kBlocks;
    status.f_bfree = status.f_bavail = status.f_ffree = is_full ? 0 : kBlocks;
    status.f_namelen = NAME_MAX;
    return 0;
  });
}

PosixResult Posix::access(PosixPath path, int mode) {
  if ((mode & ~(R_OK | W_OK | X_OK)) != 0) return -EINVAL;
  return on_existing(path, [&](const Found& found) {
    const bool can_run = found.is_directory || (tree()[found.node].permissions & 0111) != 0;
    return (mode & X_OK) == 0 || can_run ? 0 : -EACCES;
  });
}

PosixResult Posix::expect_directory(PosixPath path) {
  return on_existing(path, [](const Found& found) { return found.is_directory ? 0 : -ENOTDIR; });
}

std::optional<std::string> Posix::path_of(NodeId directory) {
  const auto guard = volume_->enter();
  return tree().path_of(directory);
}

PosixResult Posix::set_permissions(PosixPath path, mode_t mode) {
  return on_existing(path, [&](const Found& found) {
    tree().set_permissions(found.node, mode & kPermissionBits);
    return 0;
  });
}

// All files belong to the process's user.
PosixResult Posix::set_owner(PosixPath path, uid_t user, gid_t group) {
  struct stat status = {};
  if (const PosixResult error = stat(path, status)) return error;
  const bool same_user = user == status.st_uid || user == static_cast<uid_t>(-1);
  const bool same_group = group == status.st_gid || group == static_cast<gid_t>(-1);
  return same_user && same_group ? 0 : -ENOSYS;
}

PosixResult Posix::set_modified(PosixPath path, timespec time) {
  return on_existing(path, [&](const Found& found) {
    if (time.tv_nsec == UTIME_OMIT) return 0;
    if (time.tv_nsec == UTIME_NOW) time = tree().now();
    if (time.tv_nsec < 0 || time.tv_nsec >= 1'000'000'000) return -EINVAL;
    tree().set_modified(found.node, time);
    return 0;
  });
}

}  // namespace reclaimsim::disk
