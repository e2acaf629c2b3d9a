#include "properties/rocksdb/target/files.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

namespace reclaimsim::rocksdb_subject {

std::vector<std::string> names_in(rocksdb::Env& env, const std::string& directory) {
  std::vector<std::string> names;
  if (!env.GetChildren(directory, &names).ok()) return {};
  std::ranges::sort(names);
  return names;
}

std::vector<std::string> data_files_in(rocksdb::Env& env, const std::string& directory) {
  std::vector<std::string> names = names_in(env, directory);
  std::erase_if(names, [](const std::string& name) {
    return !name.ends_with(".sst") && !name.ends_with(".blob");
  });
  return names;
}

rocksdb::Status sync_directory(rocksdb::Env& env, const std::string& directory) {
  std::unique_ptr<rocksdb::Directory> handle;
  const rocksdb::Status status = env.NewDirectory(directory, &handle);
  return status.ok() ? handle->Fsync() : status;
}

rocksdb::Status enable_file_deletions(rocksdb::DB& database) {
  // Later releases have dropped the parameter `force`, and never do.
  const auto enable = [](auto& db) {
    if constexpr (requires { db.EnableFileDeletions(false); }) {
      return db.EnableFileDeletions(false);
    } else {
      return db.EnableFileDeletions();
    }
  };
  return enable(database);
}

void remove_tree(rocksdb::Env& env, const std::string& directory) {
  for (const std::string& name : names_in(env, directory)) {
    const std::string path = fmt::format("{}/{}", directory, name);
    if (!env.DeleteFile(path).ok()) remove_tree(env, path);
  }
  env.DeleteDir(directory);
}

}  // namespace reclaimsim::rocksdb_subject
