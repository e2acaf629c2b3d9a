#include "sim/disk/directory/shadow.h"

#include <sys/statvfs.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <set>
#include <thread>

#include "reclaimsim/trace.h"

namespace reclaimsim::disk {
namespace {

struct stat status_of(const Shadow::File& file) {
  struct stat status = {};
  expect_real(fstat(file.real.number(), &status) == 0, "look at", file.path);
  return status;
}

std::string read_real(const Shadow::File& file, std::size_t offset, std::size_t length) {
  std::string bytes(length, '\0');
  const ssize_t count = pread(file.real.number(), bytes.data(), length, static_cast<off_t>(offset));
  expect_real(count >= 0, "read", file.path);
  bytes.resize(count);
  return bytes;
}

// Where the next run of data or of holes begins, at most at `size`.
std::size_t seek_real(const Shadow::File& file, std::size_t from, int whence, std::size_t size) {
  const off_t found = lseek(file.real.number(), static_cast<off_t>(from), whence);
  return found < 0 ? size : std::min<std::size_t>(found, size);
}

std::string below_root(const std::string& path) { return path.empty() ? "." : path.substr(1); }

}  // namespace

void expect_real(bool succeeded, std::string_view verb, std::string_view path) {
  if (succeeded) return;
  throw HarnessError("the disk cannot " + std::string(verb) + " its real file " +
                     std::string(path) + ": " + std::strerror(errno) +
                     ". TMPDIR says where those lie");
}

Shadow::Shadow(Volume& volume, std::filesystem::path root)
    : volume_(volume), root_(std::move(root)) {
  std::error_code ignored;  // making it anew then fails
  remove_all(root_, ignored);
  const Tree& tree = volume_.tree();
  std::map<NodeId, std::string> written;
  tree.walk(Tree::Reach::visible, [&](const std::string& path, NodeId id, bool first) {
    const std::string real = root_.string() + path;
    const Node& node = tree[id];
    if (!first) return expect_real(::link(written[id].c_str(), real.c_str()) == 0, "link", real);
    written[id] = real;
    if (node.is_directory) {
      expect_real(mkdir(real.c_str(), node.permissions | S_IRWXU) == 0, "make", real);
      adopt(id, below_root(path), Descriptor(open(real.c_str(), O_RDONLY | O_CLOEXEC)));
      return;
    }
    const int made = open(real.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, node.permissions);
    copy_out(adopt(id, below_root(path), Descriptor(made)), 0, node.bytes.size());
    const std::array times = {node.modified, node.modified};
    futimens(made, times.data());
  });
}

Shadow::File* Shadow::find(const struct stat& status) {
  const auto found = files_.find({status.st_dev, status.st_ino});
  return found == files_.end() ? nullptr : &found->second;
}

// Not by device: for a file of an overlay, /proc names the one beneath.
Shadow::File* Shadow::find_mapped(ino_t inode, std::string_view real_path) {
  if (!real_path.starts_with(root_.string() + '/')) return nullptr;
  const auto found =
      std::ranges::find_if(files_, [&](const auto& each) { return each.first.second == inode; });
  return found == files_.end() ? nullptr : &found->second;
}

const Shadow::File& Shadow::of(NodeId node) const {
  return std::ranges::find(files_, node, [](const auto& each) { return each.second.node; })->second;
}

// The descriptor keeps the inode's number from being used again, as open() does for the node's.
Shadow::File& Shadow::adopt(NodeId node, std::string path, Descriptor real) {
  expect_real(real.number() >= 0, "open", path);
  if (files_.size() >= forget_at_count_) forget_dead_files();
  volume_.tree().open(node);
  File file{node, std::move(path), std::move(real), volume_.tree()[node].is_directory};
  const struct stat status = status_of(file);
  return files_[{status.st_dev, status.st_ino}] = std::move(file);
}

// What no power loss can bring back, and no link name again, is of no more concern.
void Shadow::forget_dead_files() {
  constexpr std::size_t kSpareFiles = 64;
  std::set<NodeId> alive;
  volume_.tree().walk(Tree::Reach::revivable,
                      [&](const std::string&, NodeId id, bool) { alive.insert(id); });
  await_writes();
  std::erase_if(files_, [&](const auto& each) {
    const File& file = each.second;
    if (alive.contains(file.node) ||
        (fcntl(file.real.number(), F_GETFL) & O_TMPFILE) == O_TMPFILE) {
      return false;
    }
    volume_.tree().close(file.node);
    return true;
  });
  forget_at_count_ = 2 * files_.size() + kSpareFiles;
}

void Shadow::update_paths() {
  std::map<NodeId, std::string> paths;
  volume_.tree().walk(Tree::Reach::visible, [&](const std::string& path, NodeId id, bool first) {
    if (first) paths[id] = below_root(path);
  });
  for (auto& [inode, file] : files_) {
    if (const auto found = paths.find(file.node); found != paths.end()) file.path = found->second;
  }
}

bool Shadow::has_mappings() const {
  return std::ranges::any_of(files_, [](const auto& each) { return each.second.is_mapped; });
}

void Shadow::expect_write(pid_t thread, const File& file, std::size_t offset, std::string bytes) {
  writes_under_way_.insert_or_assign(thread, Write{&file, offset, std::move(bytes)});
}

// A write may never show: its thread is killed, or a store has covered it. copy_in() mends that.
void Shadow::await_writes(const File* file) {
  constexpr int kMostLooks = 20'000;
  std::erase_if(writes_under_way_, [&](const auto& each) {
    const Write& write = each.second;
    if (file != nullptr && write.file != file) return false;
    for (int looks = 0; looks < kMostLooks; ++looks) {
      if (read_real(*write.file, write.offset, write.bytes.size()) == write.bytes) break;
      std::this_thread::sleep_for(std::chrono::microseconds(20));
    }
    return true;
  });
}

void Shadow::copy_out(const File& file, std::size_t offset, std::size_t length) {
  const FileBytes& bytes = volume_.tree()[file.node].bytes;
  if (status_of(file).st_size != std::ssize(bytes)) {
    expect_real(ftruncate(file.real.number(), std::ssize(bytes)) == 0, "resize", file.path);
  }
  const std::string_view part = bytes.stored(offset, length);
  if (part.empty()) return;
  const ssize_t count =
      pwrite(file.real.number(), part.data(), part.size(), static_cast<off_t>(offset));
  expect_real(count == std::ssize(part), "write", file.path);
}

void Shadow::copy_in(const File& file) {
  if (file.is_directory) return;
  await_writes(&file);
  Tree& tree = volume_.tree();
  const auto known = [&]() -> const FileBytes& { return tree[file.node].bytes; };
  const auto take = [&](std::size_t offset, std::string_view real) {
    for (; !real.empty(); offset += kPageBytes) {
      std::string_view page = real.substr(0, kPageBytes);
      real.remove_prefix(page.size());
      if (known().holds(offset, page)) continue;
      // What was only appended to leaves the synced part alone.
      const std::size_t old = known().size() - std::min(offset, known().size());
      const std::size_t same = known().holds(offset, page.substr(0, old)) ? old : 0;
      tree.write(file.node, offset + same, page.substr(same));
    }
  };
  const auto size = static_cast<std::size_t>(status_of(file).st_size);
  if (size < known().size()) tree.resize(file.node, size);
  for (std::size_t offset = 0; offset < size;) {
    const std::size_t data = seek_real(file, offset, SEEK_DATA, size);
    const std::string_view hole = known().stored(offset, data - offset);
    if (!is_all_zeros(hole)) take(offset, std::string(hole.size(), '\0'));
    offset = seek_real(file, data, SEEK_HOLE, size);
    if (data < offset) take(data, read_real(file, data, offset - data));
  }
  if (size > known().size()) tree.resize(file.node, size);
}

void Shadow::copy_all_in() {
  for (const auto& [inode, file] : files_) {
    copy_in(file);
    const struct stat status = status_of(file);
    volume_.tree().set_permissions(file.node, status.st_mode & ALLPERMS);
    volume_.tree().set_modified(file.node, status.st_mtim);
  }
}

void Shadow::audit() const {
  std::set<std::string> differing;
  volume_.tree().walk(Tree::Reach::visible, [&](const std::string& path, NodeId, bool) {
    if (!path.empty()) differing.insert(root_.string() + path);
  });
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(root_, error), end;
       !error && entry != end; entry.increment(error)) {
    if (differing.erase(entry->path()) == 0) differing.insert(entry->path());
  }
  if (!differing.empty()) {
    throw HarnessError("`" + differing.begin()->substr(root_.string().size() + 1) +
                       "` was made or removed by a call that the disk does not simulate, or by a "
                       "process that the adapter did not start");
  }
  constexpr std::uint64_t kLeastFreeBytes = 1 << 20;
  struct statvfs space = {};
  errno = ENOSPC;
  expect_real(statvfs(root_.c_str(), &space) != 0 || space.f_blocks == 0 ||
                  space.f_bavail * space.f_frsize >= kLeastFreeBytes,
              "rely on", root_.string());
}

}  // namespace reclaimsim::disk
