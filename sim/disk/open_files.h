// RocksDB's kinds of open file, but for the one that appends.
#pragma once

#include "sim/disk/handle.h"

namespace reclaimsim::disk {

class SequentialFile final : public rocksdb::FSSequentialFile, Handle {
 public:
  using Handle::Handle;
  IOStatus Read(std::size_t length, Io, Slice* result, char* scratch, Debug) override {
    IOStatus status = read(offset_, length, result, scratch);
    offset_ += result->size();
    return status;
  }
  IOStatus Skip(std::uint64_t length) override {
    offset_ += length;
    return IOStatus::OK();
  }

 private:
  std::uint64_t offset_ = 0;
};

class RandomAccessFile final : public rocksdb::FSRandomAccessFile, Handle {
 public:
  using Handle::Handle;
  IOStatus Read(std::uint64_t offset, std::size_t length, Io, Slice* result, char* scratch,
                Debug) const override {
    return read(offset, length, result, scratch);
  }
  // Success keeps RocksDB from reading ahead into a buffer of its own.
  IOStatus Prefetch(std::uint64_t, std::size_t, Io, Debug) override { return IOStatus::OK(); }
};

class ReadWriteFile final : public rocksdb::FSRandomRWFile, Handle {
 public:
  using Handle::Handle;
  IOStatus Read(std::uint64_t offset, std::size_t length, Io, Slice* result, char* scratch,
                Debug) const override {
    return read(offset, length, result, scratch);
  }
  IOStatus Write(std::uint64_t offset, const Slice& bytes, Io, Debug) override {
    return write(offset, bytes);
  }
  IOStatus Flush(Io, Debug) override { return IOStatus::OK(); }
  IOStatus Sync(Io, Debug) override { return sync(); }
  IOStatus Close(Io, Debug) override { return close(); }
};

class Directory final : public rocksdb::FSDirectory, Handle {
 public:
  using Handle::Handle;
  IOStatus Fsync(Io, Debug) override { return sync(); }
  IOStatus Close(Io, Debug) override { return close(); }
};

}  // namespace reclaimsim::disk
