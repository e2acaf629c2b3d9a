// Where a call's path leads: to a mount, or to the real disk. Outside a mount the path is taken as
// written, so a real symbolic link is not followed into one.
#pragma once

#include <fcntl.h>

#include <memory>
#include <string>
#include <string_view>

#include "sim/disk/mount/descriptors.h"

namespace reclaimsim::disk {

// For a real path it allocates nothing, since allocators open files too.
class Route {
 public:
  // As the arguments of an *at() call. Of the flags, only AT_EMPTY_PATH counts.
  Route(int directory, const char* path, int flags = 0)
      : directory_(directory), written_(path), flags_(flags) {
    if (any_mount() || is_simulated(directory)) follow();
  }
  explicit Route(const char* path) : Route(AT_FDCWD, path) {}

  [[nodiscard]] bool is_real() const { return !mount_ && error_ == 0; }
  // For the original function: as written, unless the path passes through a mount.
  [[nodiscard]] const char* real_path() const { return text_.empty() ? written_ : text_.c_str(); }

  // Follows a path that was not real again, since other threads may have run. If this gives no
  // error, the calls below may be used until the caller's Session ends.
  PosixResult refresh();
  [[nodiscard]] const std::shared_ptr<const Mount>& mount() const { return mount_; }
  [[nodiscard]] Posix& posix() const { return *mount_->posix; }
  [[nodiscard]] PosixPath path() const { return {text_, node_}; }
  // Absolute, and with no "/" or "/." at its end.
  [[nodiscard]] std::string_view normal() const { return {text_.data(), normal_length_}; }
  // Whether the path is an open file, as /proc/self/fd/3 is.
  [[nodiscard]] bool names_open_file() const { return node_ != NodeId::none; }
  // The mount's own directory, or one that leads to it.
  [[nodiscard]] bool is_top() const { return normal_length_ <= mount_->path.size(); }

 private:
  void follow();
  void name_open_file(const OpenDescriptor& descriptor);

  int directory_;
  const char* written_;
  int flags_;

  PosixResult error_ = 0;
  std::shared_ptr<const Mount> mount_;
  std::string text_;
  std::size_t normal_length_ = 0;
  NodeId node_ = NodeId::none;
};

}  // namespace reclaimsim::disk
