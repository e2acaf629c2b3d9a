#include "sim/disk/mount/route.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cstring>
#include <optional>

namespace reclaimsim::disk {
namespace {

// Makes a path absolute and normal, name by name. It needs a Session.
class PathWalk {
 public:
  // The root's is empty.
  [[nodiscard]] std::string_view text() const { return {buffer_.data(), length_}; }
  [[nodiscard]] std::shared_ptr<const Mount> mount() const {
    buffer_[length_] = '\0';
    return mount_of(buffer_.data());
  }
  [[nodiscard]] bool met_mount() const { return met_mount_; }

  PosixResult start_at_simulated(const OpenDescriptor& start) {
    met_mount_ = true;
    if (!start.file->is_open()) return -EBADF;
    if (!start.file->is_directory()) return -ENOTDIR;
    const std::optional<std::string> path = start.mount->posix->path_of(start.file->node());
    if (!path) return -ENOENT;
    length_ = path->copy(buffer_.data(), PATH_MAX);
    return length_ == PATH_MAX ? -ENAMETOOLONG : 0;
  }

  // False if the directory has no path.
  bool start_at_real(int directory) {
    const int saved_errno = errno;
    if (directory == AT_FDCWD) {
      length_ = getcwd(buffer_.data(), PATH_MAX) != nullptr ? std::strlen(buffer_.data()) : 0;
    } else {
      std::array<char, 32> link = {"/proc/self/fd/"};
      std::to_chars(link.data() + std::strlen(link.data()), &link.back(), directory);
      length_ = std::max<ssize_t>(::readlink(link.data(), buffer_.data(), PATH_MAX), 0);
    }
    errno = saved_errno;
    if (!text().starts_with('/')) return false;
    if (text() == "/") length_ = 0;
    return true;
  }

  PosixResult go(std::string_view rest) {
    while (!rest.empty()) {
      const std::string_view name = rest.substr(0, rest.find('/'));
      rest.remove_prefix(std::min(rest.size(), name.size() + 1));
      if (name == "..") {
        if (const PosixResult error = climb()) return error;
      } else if (!name.empty() && name != ".") {
        buffer_[length_++] = '/';
        length_ += name.copy(&buffer_[length_], name.size());
      }
    }
    return 0;
  }

 private:
  PosixResult climb() {
    if (const std::shared_ptr<const Mount> here = mount()) {
      met_mount_ = true;
      if (const PosixResult error = here->posix->expect_directory({text()})) return error;
    }
    if (length_ > 0) length_ = text().rfind('/');
    return 0;
  }

  // For a directory and a path. Not on the stack, which may be a small one.
  static constinit inline std::array<char, 2 * PATH_MAX + 2> buffer_ = {};
  std::size_t length_ = 0;
  bool met_mount_ = false;
};

// For "/proc/self/fd/3/name" with a simulated 3: gives 3, and leaves "name" in `path`.
std::optional<int> take_descriptor_link(std::string_view& path) {
  for (const std::string_view prefix : {"/proc/self/fd/", "/dev/fd/"}) {
    if (!path.starts_with(prefix)) continue;
    int number = -1;
    const char* end = std::from_chars(path.begin() + prefix.size(), path.end(), number).ptr;
    if (!find_descriptor(number).file || (end != path.end() && *end != '/')) return {};
    path.remove_prefix(std::min(path.size(), path.find_first_not_of('/', end - path.data())));
    return number;
  }
  return {};
}

// Calls differ in what they make of "name/" and "name/.".
std::string_view ending_of(std::string_view path) {
  const std::string_view trimmed = path.substr(0, path.find_last_not_of('/') + 1);
  const std::string_view last = trimmed.substr(trimmed.rfind('/') + 1);
  if (last == "." || last == "..") return "/.";
  return path.ends_with('/') ? "/" : "";
}

}  // namespace

PosixResult Route::refresh() {
  error_ = 0;
  mount_.reset();
  node_ = NodeId::none;
  follow();
  return is_real() ? -ENOENT : error_;
}

void Route::follow() {
  const Session session;
  std::string_view rest = written_ != nullptr ? written_ : "";
  if (rest.size() >= PATH_MAX) return;  // the kernel refuses it
  const std::optional<int> linked = take_descriptor_link(rest);
  PathWalk walk;
  if (!rest.starts_with('/')) {
    const OpenDescriptor start = find_descriptor(linked.value_or(directory_));
    if (!start.file) {
      if (rest.empty() || !walk.start_at_real(directory_)) return;
    } else if (!rest.empty()) {
      error_ = walk.start_at_simulated(start);
    } else if (linked || (flags_ & AT_EMPTY_PATH) != 0) {
      return name_open_file(start);
    } else {
      error_ = -ENOENT;
    }
  }
  if (error_ == 0) error_ = walk.go(rest);
  if (error_ != 0) return;
  mount_ = walk.mount();
  if (!mount_ && !walk.met_mount()) return;
  normal_length_ = walk.text().size();
  text_.assign(walk.text()).append(ending_of(rest));
}

void Route::name_open_file(const OpenDescriptor& descriptor) {
  if (!descriptor.file->is_open()) {
    error_ = -EBADF;
    return;
  }
  mount_ = descriptor.mount;
  node_ = descriptor.file->node();
  text_ = descriptor.file->path();
  normal_length_ = text_.size();
}

}  // namespace reclaimsim::disk
