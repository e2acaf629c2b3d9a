// An open file or directory. It follows its node through renames and outlives the node's last name.
// Once it is closed, or its process is gone, every call on it fails.
#pragma once

#include <rocksdb/file_system.h>

#include <memory>
#include <optional>
#include <string>

#include "sim/disk/volume.h"
#include "sim/threads/switching.h"

namespace reclaimsim::disk {

using rocksdb::IOStatus;
using rocksdb::Slice;
using Io = const rocksdb::IOOptions&;
using Debug = rocksdb::IODebugContext*;

// Lets other threads run first. A call inside another is no place to switch.
[[nodiscard]] inline Volume::Guard enter_to(threads::Action action, Volume& volume) {
  threads::reach(action);
  return volume.enter();
}

// The error of an operation that the volume did not admit.
IOStatus injected_error(const Volume& volume, const std::string& path);

class Handle {
 public:
  Handle(std::shared_ptr<Volume> volume, NodeId id, std::string path);
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle();

  [[nodiscard]] std::size_t size() const;
  IOStatus read(std::uint64_t offset, std::size_t length, Slice* result, char* scratch) const;
  // With no offset, at the end. A `position` stands in for the offset, as another thread may have
  // moved it by then, and moves on by what is written, also before an error.
  IOStatus write(std::optional<std::uint64_t> offset, const Slice& bytes,
                 std::uint64_t* position = nullptr);
  IOStatus resize(std::uint64_t new_size);
  IOStatus sync();
  IOStatus close();
  // As close(2) of a written file, which may report an error, and closes all the same.
  IOStatus close_written();

 private:
  [[nodiscard]] bool is_open() const { return !closed_ && life_ == volume_->life(); }
  [[nodiscard]] IOStatus not_open() const;

  std::shared_ptr<Volume> volume_;
  NodeId id_;
  std::string path_;
  std::uint64_t life_;
  bool closed_ = false;
};

}  // namespace reclaimsim::disk
