// A run's settings as RocksDB options. A setting may be suspended, which gives it its default for
// a while: so every option that is ever in force stands in the trace's header.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "properties/rocksdb/target/option_set.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/event.h"

namespace reclaimsim::rocksdb_subject {

class Config {
 public:
  using Names = std::set<std::string, std::less<>>;

  explicit Config(Values settings);

  // This one, unless the family has settings of its own.
  [[nodiscard]] const Config& of(std::string_view family) const;

  [[nodiscard]] std::string_view word(std::string_view name) const;
  [[nodiscard]] bool is(std::string_view name, std::string_view value) const {
    return word(name) == value;
  }
  [[nodiscard]] bool is_anywhere(std::string_view name, std::string_view value) const;
  // What the header says, even while it is suspended; and whether any family's is not the default.
  [[nodiscard]] std::string_view header_word(std::string_view name) const;
  [[nodiscard]] bool turned(std::string_view name) const;

  // Whether it has a setting that no seed would draw.
  [[nodiscard]] bool has_users_options() const;

  [[nodiscard]] const Names& suspended() const { return suspended_; }
  void suspend(Names names);

  [[nodiscard]] bool has_threads() const { return !is("clients", "1"); }
  [[nodiscard]] bool transactional() const { return !is("transactions", "none"); }
  [[nodiscard]] bool writes_before_commit() const {
    return is("transactions", "write-prepared") || is("transactions", "write-unprepared");
  }
  // GetMergeOperands does not ask which transactions have committed.
  [[nodiscard]] bool gives_operands() const {
    return !is("merge_operator", "none") && !writes_before_commit() && !has_timestamps() &&
           !has_columns();
  }
  [[nodiscard]] bool has_timestamps() const { return has_timestamps_; }
  [[nodiscard]] bool has_columns() const { return has_columns_; }
  [[nodiscard]] bool logs() const { return is("wal", "on") || transactional(); }

  static constexpr std::size_t kRoomyCache = 1 << 20;
  [[nodiscard]] std::size_t block_cache_bytes() const {
    constexpr std::size_t kFewBlocks = 8192;
    return is("block_cache", "tiny") ? 1 : is("block_cache", "small") ? kFewBlocks : kRoomyCache;
  }

  // With caches of their own, as a new process would have.
  [[nodiscard]] rocksdb::Options options(Disk& disk) const;
  // Sees the whole order of keys, whatever the prefix extractor.
  [[nodiscard]] rocksdb::ReadOptions read_options() const;

 private:
  void parse();
  void set_option(std::string_view setting, std::string_view option, std::string_view value);
  void add_own_knobs();
  void drop_what_rocksdb_refuses();

  Values settings_;
  Names suspended_;
  OptionSet set_;
  bool has_timestamps_ = false;
  bool has_columns_ = false;
  std::vector<Config> families_;  // those with settings of their own
  std::string family_;            // in one of those, its name
};

}  // namespace reclaimsim::rocksdb_subject
