// What a user of RocksDB can observe: a sorted map for each column family, and the names of the
// prepared transactions. A snapshot, an iterator, a checkpoint and a backup are each a copy.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>

#include "model/rocksdb/rows.h"

namespace reclaimsim::rocksdb_model {

struct Write {
  enum class Kind { put, merge, erase, erase_once, erase_range };
  Kind kind = Kind::put;
  std::string family;
  std::string key;
  std::string value = {};  // of a put or a merge
  std::string end = {};    // of a range, and not in it

  [[nodiscard]] bool touches(std::string_view its_family, std::string_view its_key) const;
};

struct Store {
  std::map<std::string, Rows, std::less<>> families = {};
  std::set<std::string, std::less<>> prepared = {};

  // Writes to a family that is not there do nothing. A merge appends '+' and its value.
  void apply(std::span<const Write> writes);

  [[nodiscard]] bool has_families_of(const Store& other) const;

  friend bool operator==(const Store&, const Store&) = default;
};

std::optional<std::string> find(const Rows& rows, std::string_view key);

// The rows from `lower` up to, but without, `upper`. An empty bound is none.
Rows between(const Rows& rows, std::string_view lower, std::string_view upper);

// A position in a copy of some rows. next() and previous() need a key().
class Cursor {
 public:
  explicit Cursor(Rows rows) : rows_(std::move(rows)) {}

  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] const std::optional<std::string>& key() const { return key_; }

  void first() { at_or_after(""); }
  void last() { stand_on(rows_.last()); }
  void next() { stand_on(rows_.after(*key_)); }
  void previous() { stand_on(rows_.before(*key_)); }
  void at_or_after(std::string_view key) { stand_on(rows_.at_or_after(key)); }
  void at_or_before(std::string_view key) { stand_on(rows_.at_or_before(key)); }

 private:
  void stand_on(const Rows::Row* row);

  Rows rows_;
  std::optional<std::string> key_;
};

}  // namespace reclaimsim::rocksdb_model
