// A checkpoint: links to the latest version's files, and a manifest that names only them.
#include <rocksdb/env.h>

#include <set>

#include "impl/vsst/db.h"

namespace reclaimsim::vsst {

Status Db::checkpoint(const std::string& path, const std::optional<Span>& keys) {
  if (keys && keys->empty()) return Status::InvalidArgument("the range is empty");
  rocksdb::Env& env = *options().env;
  if (const Status found = env.FileExists(path); !found.IsNotFound()) {
    return found.ok() ? Status::InvalidArgument(path, "it exists already") : found;
  }
  VSST_TRY(flush());
  const Directory copy(env, path);
  VSST_TRY(copy.create());
  Levels kept = levels();
  std::set<FileNumber> linked;
  for (Level& level : kept) {
    std::erase_if(level, [&](const auto& table) { return keys && !table->bounds.overlaps(*keys); });
    for (const TablePointer& table : level) {
      const FileNumber file = table->backing->number;
      if (table->is_virtual()) options().notice("checkpoint-has-virtual-table");
      if (!linked.insert(file).second) continue;
      const std::string source = store_.directory().table_path(file);
      const Status link = env.LinkFile(source, copy.table_path(file));
      VSST_TRY(link.IsNotSupported() ? copy.copy_in(source, file) : link);
    }
  }
  // The manifest comes last, so that a directory which has one is whole.
  VSST_TRY(copy.sync());
  Counters without_log = counters();
  without_log.log_number = {};
  RecordWriter manifest;
  VSST_TRY(manifest.create(env, copy.manifest_path() + ".tmp"));
  VSST_TRY(manifest.append(encode_whole_version(kept, without_log)));
  VSST_TRY(env.RenameFile(copy.manifest_path() + ".tmp", copy.manifest_path()));
  return copy.sync();
}

}  // namespace reclaimsim::vsst
