#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "impl/vsst/reads/merger.h"
#include "impl/vsst/reads/read_view.h"

namespace reclaimsim::vsst {

struct IteratorBounds {
  std::string lower = {};
  std::optional<std::string> upper = {};  // exclusive
};

// The live keys of one moment, in both directions. It has no position at first, after an error and
// after a change of bounds. Close it before its store.
class Iterator {
 public:
  Iterator(TableStore& store, ReadView view) : store_(store), view_(std::move(view)) {}
  Status set_bounds(const IteratorBounds& bounds);

  // Forward, goes to the first key at or after `key`; backward, to the last one before it.
  Status seek(std::string_view key, Direction direction);
  Status first() { return seek(span_.begin, Direction::forward); }
  Status last() { return seek(span_.end, Direction::backward); }

  // Off one end, a step the other way comes back. Without a position, these do nothing.
  Status next() { return step(Direction::forward); }
  Status previous() { return step(Direction::backward); }

  [[nodiscard]] bool valid() const { return current_.has_value(); }
  [[nodiscard]] const std::string& key() const { return current_->key; }
  [[nodiscard]] const std::string& value() const { return *current_->value; }

  [[nodiscard]] const ReadView& view() const { return view_; }

 private:
  Status step(Direction direction);
  Status find_live_key(Direction direction);

  TableStore& store_;
  ReadView view_;
  Span span_;
  Merger merger_;
  std::optional<Direction> direction_;  // of the last move; absent without a position
  std::vector<Entry> versions_;
  std::optional<Entry> current_;
};

}  // namespace reclaimsim::vsst
