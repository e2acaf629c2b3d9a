// The framing of the manifest and the log: length, checksum of the length, checksum of the
// payload, payload. The length has its own checksum so that damage to it is never taken for a
// torn tail, which would silently drop every later record. The length's top byte says whether all
// earlier records were synced before this one was written; files of 0.1.0 have zero there.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "impl/vsst/base/options.h"
#include "impl/vsst/base/status.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class WritableFile;
}

namespace reclaimsim::vsst {

enum class Sync { no, yes };

class RecordWriter {
 public:
  RecordWriter();
  RecordWriter(RecordWriter&&) noexcept;
  RecordWriter& operator=(RecordWriter&&) noexcept;
  ~RecordWriter();

  Status create(rocksdb::Env& env, const std::string& path);

  // Once it is synced, this record and all before it are durable.
  Status append(std::string_view payload, Sync sync = Sync::yes);

 private:
  std::unique_ptr<rocksdb::WritableFile> file_;
  Sync last_ = Sync::yes;
};

// Drops the unsynced tail from where a crash cut it short, or left a sector of it unwritten.
// Sectors are taken to be multiples of 16 bytes. Any other damage is an error.
Status read_records(const Options& options, const std::string& path,
                    std::vector<std::string>& records);

}  // namespace reclaimsim::vsst
