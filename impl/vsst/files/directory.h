// A store's directory: MANIFEST, LOCK, one NUMBER.log and any number of NUMBER.sst.
#pragma once

#include <compare>
#include <string>
#include <utility>
#include <vector>

#include "impl/vsst/base/keys.h"
#include "impl/vsst/base/status.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class Env;
}

namespace reclaimsim::vsst {

struct NumberedFile {
  enum class Kind { table, log };
  FileNumber number = {};
  Kind kind = Kind::table;

  [[nodiscard]] std::string name() const;
  friend auto operator<=>(const NumberedFile&, const NumberedFile&) = default;
};

class Directory {
 public:
  Directory(rocksdb::Env& env, std::string path) : env_(&env), path_(std::move(path)) {}

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + '/' + name; }
  [[nodiscard]] std::string table_path(FileNumber number) const {
    return path(NumberedFile{number}.name());
  }
  [[nodiscard]] std::string log_path(FileNumber number) const {
    return path(NumberedFile{number, NumberedFile::Kind::log}.name());
  }
  [[nodiscard]] std::string manifest_path() const { return path("MANIFEST"); }

  // Creates the directory, durably, if it is missing. Its parent must exist.
  [[nodiscard]] Status create() const;
  [[nodiscard]] Status sync() const;

  // In order of number. Files with other names are not ours, and are never touched.
  Status list(std::vector<NumberedFile>& files) const;

  // Copies a file in and syncs its data.
  [[nodiscard]] Status copy_in(const std::string& source, FileNumber number) const;

 private:
  rocksdb::Env* env_;
  std::string path_;
};

}  // namespace reclaimsim::vsst
