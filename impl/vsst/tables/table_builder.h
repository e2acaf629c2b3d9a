// Writes one physical table. For a file to ingest, leave every sequence number at zero.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "impl/vsst/base/status.h"
#include "impl/vsst/tables/format.h"
#include "impl/vsst/tables/table.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class SstFileWriter;
}

namespace reclaimsim::vsst {

class TableBuilder {
 public:
  // The file is created when there is first something to put in it.
  TableBuilder(TableFormat format, std::string path);
  ~TableBuilder();

  // Entries come in order of key, then newest first. Range deletes come in any order.
  Status add(const Entry& entry);
  Status add(const RangeDelete& range_delete);

  [[nodiscard]] bool empty() const { return !bounds_; }
  [[nodiscard]] std::uint64_t entry_bytes() const { return entry_bytes_; }

  // Syncs and closes the file, which must not be empty.
  Status finish();

  // The finished file as a physical table.
  [[nodiscard]] TablePointer table(FileNumber number) const;

 private:
  Status put(const std::string& key, std::string_view value);
  void include(const Span& span, Sequence sequence);

  TableFormat format_;
  std::string path_;
  std::unique_ptr<rocksdb::SstFileWriter> writer_;
  std::vector<std::string> marks_;
  std::vector<RangeDelete> range_deletes_;
  std::optional<Span> bounds_;
  Sequence smallest_sequence_ = {};
  Sequence largest_sequence_ = {};
  std::uint64_t entry_bytes_ = 0;
  std::uint64_t next_mark_bytes_ = 0;
  std::uint64_t file_bytes_ = 0;
};

}  // namespace reclaimsim::vsst
