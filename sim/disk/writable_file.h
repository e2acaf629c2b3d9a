// A file that is written from front to back. It has the habits of the POSIX file of the RocksDB
// release that we are built with, the surprising ones too, since real code meets them.
#pragma once

#include <utility>

#include "sim/disk/handle.h"
#include "sim/disk/release.h"

namespace reclaimsim::disk {

class WritableFile final : public rocksdb::FSWritableFile, Handle {
 public:
  // `appends` is O_APPEND. Without it, writing starts at the front, whatever the file holds.
  WritableFile(std::shared_ptr<Volume> volume, NodeId id, std::string path, bool appends)
      : Handle(std::move(volume), id, std::move(path)),
        appends_(appends),
        believed_size_(appends && kCountsOldBytes ? size() : 0) {}
  ~WritableFile() override { drop_preallocation(); }

  using FSWritableFile::Append;
  IOStatus Append(const Slice& bytes, Io, Debug) override {
    IOStatus status = write(unless_appending(offset_), bytes, &offset_);
    if (status.ok()) believed_size_ += bytes.size();
    return status;
  }

  using FSWritableFile::PositionedAppend;
  IOStatus PositionedAppend(const Slice& bytes, std::uint64_t offset, Io, Debug) override {
    IOStatus status = write(unless_appending(offset), bytes);
    if (status.ok()) believed_size_ = offset + bytes.size();
    return status;
  }

  IOStatus Truncate(std::uint64_t new_size, Io, Debug) override {
    IOStatus status = resize(new_size);
    if (status.ok()) believed_size_ = new_size;
    if (status.ok() && kTruncateSeeks) offset_ = new_size;
    return status;
  }

  IOStatus Close(Io, Debug) override {
    drop_preallocation();
    return close_written();
  }

  IOStatus Flush(Io, Debug) override { return IOStatus::OK(); }
  IOStatus Sync(Io, Debug) override { return sync(); }
  std::uint64_t GetFileSize(Io, Debug) override { return believed_size_; }
  // DB::SyncWAL() insists on it.
  [[nodiscard]] bool IsSyncThreadSafe() const override { return true; }

 private:
  static constexpr bool kCountsOldBytes = RECLAIMSIM_ROCKSDB_AT_LEAST(10, 2);
  static constexpr bool kTruncateSeeks = RECLAIMSIM_ROCKSDB_AT_LEAST(10, 8);

  [[nodiscard]] std::optional<std::uint64_t> unless_appending(std::uint64_t offset) const {
    return appends_ ? std::nullopt : std::optional(offset);
  }

  // This also cuts off the old tail of a reused file.
  void drop_preallocation() {
    std::size_t block_bytes = 0;
    std::size_t blocks = 0;
    GetPreallocationStatus(&block_bytes, &blocks);
    if (blocks > 0) resize(believed_size_).PermitUncheckedError();
  }

  bool appends_;
  std::uint64_t offset_ = 0;
  std::uint64_t believed_size_;
};

}  // namespace reclaimsim::disk
