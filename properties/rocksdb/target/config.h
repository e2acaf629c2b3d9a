// A run's settings as RocksDB options. A setting may be suspended, which gives it its default for
// a while: so every option that is ever in force stands in the trace's header.
#pragma once

#include <rocksdb/options.h>
#include <rocksdb/table.h>

#include <set>
#include <string>
#include <string_view>

#include "reclaimsim/disk.h"
#include "reclaimsim/event.h"

namespace reclaimsim::rocksdb_subject {

class Config {
 public:
  using Names = std::set<std::string, std::less<>>;

  explicit Config(Values settings);

  [[nodiscard]] std::string_view word(std::string_view name) const;
  [[nodiscard]] bool is(std::string_view name, std::string_view value) const {
    return word(name) == value;
  }
  // What the header says, even while it is suspended; and whether that is not the default.
  [[nodiscard]] std::string_view header_word(std::string_view name) const;
  [[nodiscard]] bool turned(std::string_view name) const;

  [[nodiscard]] const Names& suspended() const { return suspended_; }
  void suspend(Names names);

  [[nodiscard]] bool transactional() const { return !is("transactions", "none"); }
  [[nodiscard]] bool writes_before_commit() const {
    return is("transactions", "write-prepared") || is("transactions", "write-unprepared");
  }
  // GetMergeOperands does not ask which transactions have committed.
  [[nodiscard]] bool gives_operands() const {
    return !is("merge_operator", "none") && !writes_before_commit();
  }
  [[nodiscard]] bool logs() const { return is("wal", "on") || transactional(); }

  // With caches of their own, as a new process would have.
  [[nodiscard]] rocksdb::Options options(Disk& disk) const;

 private:
  void parse();
  void add_own_knobs();
  void drop_what_rocksdb_refuses();

  Values settings_;
  Names suspended_;
  rocksdb::Options options_;
  rocksdb::BlockBasedTableOptions table_;
};

}  // namespace reclaimsim::rocksdb_subject
