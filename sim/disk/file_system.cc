#include "sim/disk/file_system.h"

#include <cstdarg>
#include <filesystem>

#include "sim/disk/open_files.h"
#include "sim/disk/writable_file.h"

namespace reclaimsim::disk {
namespace {

using Path = const std::string&;
using OpenOptions = const rocksdb::FileOptions&;

IOStatus already_there(Path path) { return IOStatus::IOError(path, "File exists"); }
IOStatus is_a_directory(Path path) { return IOStatus::IOError(path, "Is a directory"); }
IOStatus not_a_directory(Path path) { return IOStatus::IOError(path, "Not a directory"); }
IOStatus not_empty(Path path) { return IOStatus::IOError(path, "Directory not empty"); }

class SilentLogger final : public rocksdb::Logger {
 public:
  void Logv(const char*, va_list) override {}
  void Logv(rocksdb::InfoLogLevel, const char*, va_list) override {}
  // Above every message's level, so that RocksDB does not format them.
  [[nodiscard]] rocksdb::InfoLogLevel GetInfoLogLevel() const override {
    return rocksdb::NUM_INFO_LOG_LEVELS;
  }
};

struct Lock final : rocksdb::FileLock {
  Lock(NodeId locked, std::uint64_t its_life) : file(locked), life(its_life) {}
  NodeId file;
  std::uint64_t life;
};

// GetFreeSpace stays unsupported: RocksDB then starts no thread to wait for space.
class SimulatedFileSystem final : public rocksdb::FileSystem {
 public:
  explicit SimulatedFileSystem(std::shared_ptr<Volume> volume) : volume_(std::move(volume)) {}
  [[nodiscard]] const char* Name() const override { return "ReclaimsimFileSystem"; }

  IOStatus NewSequentialFile(Path path, OpenOptions,
                             std::unique_ptr<rocksdb::FSSequentialFile>* result, Debug) override {
    return open_file<SequentialFile>(path, result);
  }

  IOStatus NewRandomAccessFile(Path path, OpenOptions,
                               std::unique_ptr<rocksdb::FSRandomAccessFile>* result,
                               Debug) override {
    return open_file<RandomAccessFile>(path, result);
  }

  IOStatus NewRandomRWFile(Path path, OpenOptions, std::unique_ptr<rocksdb::FSRandomRWFile>* result,
                           Debug) override {
    return open_file<ReadWriteFile>(path, result);
  }

  IOStatus NewWritableFile(Path path, OpenOptions, std::unique_ptr<rocksdb::FSWritableFile>* result,
                           Debug) override {
    const auto guard = enter_to(threads::Action::open, *volume_);
    result->reset();
    Place place = tree().find(path);
    IOStatus status = create_if_missing(path, place);
    if (status.ok()) status = Handle(volume_, place.node, path).resize(0);
    if (status.ok()) *result = std::make_unique<WritableFile>(volume_, place.node, path, false);
    return status;
  }

  // The old bytes stay until they are overwritten.
  IOStatus ReuseWritableFile(Path path, Path old_path, OpenOptions options,
                             std::unique_ptr<rocksdb::FSWritableFile>* result,
                             Debug debug) override {
    const auto guard = enter_to(threads::Action::rename, *volume_);
    result->reset();
    const NodeId id = tree().find(old_path).node;
    IOStatus status = expect_file(old_path, id);
    if (status.ok()) status = RenameFile(old_path, path, options.io_options, debug);
    if (status.ok()) *result = std::make_unique<WritableFile>(volume_, id, path, false);
    return status;
  }

  IOStatus ReopenWritableFile(Path path, OpenOptions,
                              std::unique_ptr<rocksdb::FSWritableFile>* result, Debug) override {
    const auto guard = enter_to(threads::Action::open, *volume_);
    Place place = tree().find(path);
    IOStatus status = create_if_missing(path, place);
    if (status.ok()) *result = std::make_unique<WritableFile>(volume_, place.node, path, true);
    return status;
  }

  IOStatus NewDirectory(Path path, Io, std::unique_ptr<rocksdb::FSDirectory>* result,
                        Debug) override {
    const auto guard = enter_to(threads::Action::open, *volume_);
    const NodeId id = tree().find(path).node;
    IOStatus status = expect_directory(path, id);
    if (status.ok()) status = admit(Operation::open, path);
    if (status.ok()) *result = std::make_unique<Directory>(volume_, id, path);
    return status;
  }

  IOStatus NewLogger(Path, Io, std::shared_ptr<rocksdb::Logger>* result, Debug) override {
    *result = std::make_shared<SilentLogger>();
    return IOStatus::OK();
  }

  IOStatus FileExists(Path path, Io, Debug) override {
    const auto guard = enter_to(threads::Action::stat, *volume_);
    return tree().find(path).node == NodeId::none ? IOStatus::NotFound() : IOStatus::OK();
  }

  IOStatus IsDirectory(Path path, Io, bool* result, Debug) override {
    return inspect(path, [&](NodeId id) {
      if (result != nullptr) *result = tree()[id].is_directory;
    });
  }

  IOStatus GetFileSize(Path path, Io, std::uint64_t* result, Debug) override {
    *result = 0;
    return inspect(path, [&](NodeId id) { *result = tree()[id].bytes.size(); });
  }

  IOStatus GetFileModificationTime(Path path, Io, std::uint64_t* result, Debug) override {
    return inspect(path, [&](NodeId id) { *result = tree()[id].modified.tv_sec; });
  }

  IOStatus NumFileLinks(Path path, Io, std::uint64_t* result, Debug) override {
    return inspect(path, [&](NodeId id) { *result = tree().count_links(id); });
  }

  IOStatus AreFilesSame(Path first, Path second, Io, bool* result, Debug) override {
    const auto guard = enter_to(threads::Action::stat, *volume_);
    const NodeId first_id = tree().find(first).node;
    if (first_id == NodeId::none) return missing(first);
    return inspect(second, [&](NodeId id) { *result = id == first_id; });
  }

  IOStatus GetChildren(Path path, Io, std::vector<std::string>* result, Debug) override {
    const auto guard = enter_to(threads::Action::stat, *volume_);
    result->clear();
    const NodeId id = tree().find(path).node;
    if (id == NodeId::none || !tree()[id].is_directory) return IOStatus::NotFound();
    if (IOStatus status = admit(Operation::list, path); !status.ok()) return status;
    result->reserve(tree()[id].entries.size());
    for (const auto& entry : tree()[id].entries) result->push_back(entry.first);
    return IOStatus::OK();
  }

  IOStatus CreateDir(Path path, Io, Debug) override {
    const auto guard = enter_to(threads::Action::mkdir, *volume_);
    const Place place = tree().find(path);
    if (IOStatus status = expect_vacant(path, place); !status.ok()) return status;
    if (!volume_->admit(Operation::make_directory, path)) return injected_error(*volume_, path);
    tree().create(place, true);
    return IOStatus::OK();
  }

  IOStatus CreateDirIfMissing(Path path, Io io, Debug debug) override {
    const auto guard = enter_to(threads::Action::mkdir, *volume_);
    const NodeId id = tree().find(path).node;
    return id == NodeId::none ? CreateDir(path, io, debug) : expect_directory(path, id);
  }

  IOStatus DeleteFile(Path path, Io, Debug) override {
    const auto guard = enter_to(threads::Action::remove, *volume_);
    const Place place = tree().find(path);
    const IOStatus status = expect_file(path, place.node);
    return status.ok() ? remove(path, place) : status;
  }

  IOStatus DeleteDir(Path path, Io, Debug) override {
    const auto guard = enter_to(threads::Action::remove, *volume_);
    const Place place = tree().find(path);
    if (IOStatus status = expect_directory(path, place.node); !status.ok()) return status;
    if (place.node == NodeId::root) return IOStatus::IOError(path, "Device or resource busy");
    return tree()[place.node].entries.empty() ? remove(path, place) : not_empty(path);
  }

  IOStatus Truncate(Path path, std::size_t size, Io, Debug) override {
    const auto guard = enter_to(threads::Action::write, *volume_);
    const NodeId id = tree().find(path).node;
    const IOStatus status = expect_file(path, id);
    return status.ok() ? Handle(volume_, id, path).resize(size) : status;
  }

  IOStatus RenameFile(Path from_path, Path to_path, Io, Debug) override {
    const auto guard = enter_to(threads::Action::rename, *volume_);
    const Place from = tree().find(from_path);
    const Place to = tree().find(to_path);
    if (from.directory == NodeId::none) return missing(from_path);
    if (to.directory == NodeId::none) return missing(to_path);
    if (from.node == NodeId::none) return missing(from_path);
    if (from.node == to.node) return IOStatus::OK();
    const bool moves_directory = tree()[from.node].is_directory;
    if (moves_directory && lies_below(to_path, from.node)) {
      return IOStatus::IOError(to_path, "Invalid argument");
    }
    if (to.node != NodeId::none) {
      const Node& replaced = tree()[to.node];
      if (moves_directory && !replaced.is_directory) return not_a_directory(to_path);
      if (!moves_directory && replaced.is_directory) return is_a_directory(to_path);
      if (!replaced.entries.empty()) return not_empty(to_path);
    }
    if (!volume_->admit(Operation::rename, from_path, 0, to_path)) {
      return injected_error(*volume_, from_path);
    }
    tree().rename(from, to);
    return IOStatus::OK();
  }

  IOStatus LinkFile(Path from_path, Path to_path, Io, Debug) override {
    const auto guard = enter_to(threads::Action::link, *volume_);
    const NodeId id = tree().find(from_path).node;
    const Place to = tree().find(to_path);
    if (id == NodeId::none) return missing(from_path);
    if (IOStatus status = expect_vacant(to_path, to); !status.ok()) return status;
    if (tree()[id].is_directory) return is_a_directory(from_path);
    if (!volume_->admit(Operation::link, from_path, 0, to_path)) {
      return injected_error(*volume_, to_path);
    }
    tree().link(to, id);
    return IOStatus::OK();
  }

  IOStatus LockFile(Path path, Io, rocksdb::FileLock** lock, Debug) override {
    const auto guard = enter_to(threads::Action::open, *volume_);
    *lock = nullptr;
    Place place = tree().find(path);
    if (IOStatus status = create_if_missing(path, place); !status.ok()) return status;
    if (!volume_->lock(place.node)) return IOStatus::IOError(path, "lock is already held");
    *lock = new Lock(place.node, volume_->life());
    return IOStatus::OK();
  }

  IOStatus UnlockFile(rocksdb::FileLock* lock, Io, Debug) override {
    const auto guard = volume_->enter();
    const std::unique_ptr<Lock> owned(static_cast<Lock*>(lock));
    if (owned->life == volume_->life()) volume_->unlock(owned->file);
    return IOStatus::OK();
  }

  IOStatus GetTestDirectory(Io io, std::string* result, Debug debug) override {
    *result = "/test";
    return CreateDirIfMissing(*result, io, debug);
  }

  IOStatus GetAbsolutePath(Path path, Io, std::string* result, Debug) override {
    *result = path.starts_with('/') ? path : "/" + path;
    return IOStatus::OK();
  }

 private:
  Tree& tree() { return volume_->tree(); }

  IOStatus admit(Operation operation, Path path) {
    return volume_->admit(operation, path) ? IOStatus::OK() : injected_error(*volume_, path);
  }

  IOStatus missing(Path path) {
    return tree().find(path).through_file ? not_a_directory(path) : IOStatus::PathNotFound(path);
  }

  IOStatus expect_file(Path path, NodeId id) {
    if (id == NodeId::none) return missing(path);
    return tree()[id].is_directory ? is_a_directory(path) : IOStatus::OK();
  }

  IOStatus expect_directory(Path path, NodeId id) {
    if (id == NodeId::none) return missing(path);
    return tree()[id].is_directory ? IOStatus::OK() : not_a_directory(path);
  }

  IOStatus expect_vacant(Path path, const Place& place) {
    if (place.node != NodeId::none) return already_there(path);
    return place.directory == NodeId::none ? missing(path) : IOStatus::OK();
  }

  bool lies_below(Path path, NodeId directory) {
    std::filesystem::path above = std::filesystem::path("/" + path).lexically_normal();
    while (above.has_relative_path()) {
      above = above.parent_path();
      if (tree().find(above.native()).node == directory) return true;
    }
    return false;
  }

  template <typename Reader>
  IOStatus inspect(Path path, const Reader& read) {
    const auto guard = enter_to(threads::Action::stat, *volume_);
    const NodeId id = tree().find(path).node;
    if (id == NodeId::none) return missing(path);
    read(id);
    return IOStatus::OK();
  }

  template <typename File, typename Interface>
  IOStatus open_file(Path path, std::unique_ptr<Interface>* result) {
    const auto guard = enter_to(threads::Action::open, *volume_);
    const NodeId id = tree().find(path).node;
    IOStatus status = expect_file(path, id);
    if (status.ok()) status = admit(Operation::open, path);
    if (status.ok()) *result = std::make_unique<File>(volume_, id, path);
    return status;
  }

  IOStatus create_if_missing(Path path, Place& place) {
    if (place.node != NodeId::none) return expect_file(path, place.node);
    if (place.directory == NodeId::none) return missing(path);
    if (volume_->refuses_options_files() && place.name.starts_with("OPTIONS-")) {
      return IOStatus::NotSupported("this disk refuses OPTIONS files");
    }
    if (!volume_->admit(Operation::create, path)) return injected_error(*volume_, path);
    place.node = tree().create(place, false);
    return IOStatus::OK();
  }

  IOStatus remove(Path path, const Place& place) {
    if (!volume_->admit(Operation::remove, path)) return injected_error(*volume_, path);
    tree().link(place, NodeId::none);
    return IOStatus::OK();
  }

  std::shared_ptr<Volume> volume_;
};

}  // namespace

std::shared_ptr<rocksdb::FileSystem> make_file_system(std::shared_ptr<Volume> volume) {
  return std::make_shared<SimulatedFileSystem>(std::move(volume));
}

}  // namespace reclaimsim::disk
