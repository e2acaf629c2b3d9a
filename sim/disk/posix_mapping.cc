#include "sim/disk/posix_mapping.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <map>
#include <string_view>
#include <system_error>
#include <utility>

#include "sim/disk/mount.h"

namespace reclaimsim::disk {

// A real file in memory, and our own view of it.
class FileMirror {
 public:
  FileMirror() : descriptor_(memfd_create("reclaimsim", MFD_CLOEXEC)) {}
  FileMirror(const FileMirror&) = delete;
  FileMirror& operator=(const FileMirror&) = delete;
  ~FileMirror() {
    drop_view();
    close_descriptor();
  }

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] std::string_view bytes() const { return {view_, size_}; }

  // Takes the size of `file`, and these of its bytes.
  bool copy(const FileBytes& file, std::size_t offset, std::size_t length) {
    if (file.size() != size_ && !resize(file.size())) return false;
    if (length > 0) file.stored().copy(view_ + offset, length, offset);
    return true;
  }

  // The program's mappings stay.
  void close_descriptor() {
    if (descriptor_ >= 0) ::close(std::exchange(descriptor_, -1));
  }

  int mappings = 0;
  int storing_mappings = 0;

 private:
  bool resize(std::size_t size) {
    drop_view();
    if (::ftruncate(descriptor_, static_cast<off_t>(size)) != 0) return false;
    if (size == 0) return true;
    void* view = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, 0);
    if (view == MAP_FAILED) return false;
    view_ = static_cast<char*>(view);
    size_ = size;
    return true;
  }

  void drop_view() {
    const RealFiles real_files;  // or the hook would take its lock after the volume's
    if (size_ > 0) ::munmap(std::exchange(view_, nullptr), std::exchange(size_, 0));
  }

  int descriptor_;
  char* view_ = nullptr;
  std::size_t size_ = 0;
};

namespace {

// The mirrors of one volume, in one life of the process.
struct Mirrors final : MappedFiles {
  explicit Mirrors(Volume& its_volume) : volume(its_volume) {}
  ~Mirrors() override {
    for (const auto& each : by_node) each.second->close_descriptor();
  }

  void collect_stores() override {
    for (const auto& [node, mirror] : by_node) {
      if (mirror->storing_mappings == 0) continue;
      const std::string_view stored = mirror->bytes();
      for (std::size_t start = 0; start < stored.size(); start += kPageBytes) {
        const std::string_view page = stored.substr(start, kPageBytes);
        if (volume.tree()[node].bytes.holds(start, page)) continue;
        volume.tree().write(node, start, page);
      }
    }
  }

  void show(NodeId node, std::size_t offset, std::size_t length) override {
    const auto found = by_node.find(node);
    if (found == by_node.end() || found->second->copy(volume.tree()[node].bytes, offset, length)) {
      return;
    }
    throw std::system_error(errno, std::generic_category(), "cannot grow a mapped file");
  }

  Volume& volume;
  std::map<NodeId, std::shared_ptr<FileMirror>> by_node;
};

Mirrors& mirrors_of(Volume& volume) {
  if (!volume.mapped_files()) volume.mapped_files() = std::make_shared<Mirrors>(volume);
  return static_cast<Mirrors&>(*volume.mapped_files());
}

}  // namespace

std::shared_ptr<PosixMapping> PosixMapping::make(const std::shared_ptr<Volume>& volume, NodeId node,
                                                 std::string path, bool stores) {
  auto& mirrors = mirrors_of(*volume).by_node;
  if (!mirrors.contains(node)) {
    const FileBytes& bytes = volume->tree()[node].bytes;
    auto mirror = std::make_shared<FileMirror>();
    if (mirror->descriptor() < 0 || !mirror->copy(bytes, 0, bytes.size())) return nullptr;
    mirrors[node] = std::move(mirror);
  }
  return std::shared_ptr<PosixMapping>(
      new PosixMapping(volume, mirrors[node], node, std::move(path), stores));
}

PosixMapping::PosixMapping(const std::shared_ptr<Volume>& volume,
                           std::shared_ptr<FileMirror> mirror, NodeId node, std::string path,
                           bool stores)
    : volume_(volume),
      mirror_(std::move(mirror)),
      node_(node),
      path_(std::move(path)),
      life_(volume->life()),
      stores_(stores) {
  volume->tree().open(node_);
  ++mirror_->mappings;
  if (stores_) ++mirror_->storing_mappings;
}

PosixMapping::~PosixMapping() {
  const std::shared_ptr<Volume> volume = volume_.lock();
  if (!volume) return;
  const auto guard = volume->guard();
  if (volume->life() != life_) return;
  Mirrors& mirrors = mirrors_of(*volume);
  if (stores_) {
    mirrors.collect_stores();
    --mirror_->storing_mappings;
  }
  if (--mirror_->mappings == 0) mirrors.by_node.erase(node_);
  volume->tree().close(node_);
}

int PosixMapping::memory() const { return mirror_->descriptor(); }

PosixResult PosixMapping::sync() {
  const std::shared_ptr<Volume> volume = volume_.lock();
  if (!volume) return -EIO;
  const auto guard = volume->enter();
  if (volume->life() != life_) return -EIO;
  return !stores_ || volume->sync(node_, path_) ? 0 : injected_errno(*volume);
}

}  // namespace reclaimsim::disk
