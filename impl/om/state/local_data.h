// What one server knows of a snapshot that the log does not: a YAML file beside its checkpoint.
// Replacing that file is the commit point of a compaction, since it names the directory to read.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/store/table_files.h"

namespace reclaimsim::om::impl {

// By table name.
using FileLists = std::map<std::string, std::vector<store::FileNumber>>;

struct LocalData {
  bool needs_compaction = true;
  Milliseconds last_compaction_time = {};  // zero until the first compaction
  bool sst_filtered = false;
  // The object tables' files as the checkpoint had them, once filtering may have changed them.
  std::optional<FileLists> sst_files = {};

  [[nodiscard]] bool compacted() const { return last_compaction_time != Milliseconds{}; }
};

std::string print_local_data(const LocalData& data);
// Absent fields get the defaults above. Throws StoreError, naming `path`, on anything else.
LocalData parse_local_data(const std::string& yaml, const std::string& path);

std::string local_data_path(SnapshotId id);
// The checkpoint for a time of zero, and otherwise the compacted copy of that time.
std::string database_path(SnapshotId id, Milliseconds compaction_time);

}  // namespace reclaimsim::om::impl
