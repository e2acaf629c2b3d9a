// What a user of the tree can observe. It knows nothing of tables, levels or sequence numbers: a
// snapshot is a copy of a map, and so are a checkpoint and an iterator.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace reclaimsim::vsst::model {

using Contents = std::map<std::string, std::string>;
using Row = std::pair<std::string, std::string>;

// From `from` up to, but without, `to`. An absent `to` has no end.
struct Range {
  std::string from = {};
  std::optional<std::string> to = {};

  [[nodiscard]] bool holds(const std::string& key) const {
    return from <= key && (!to || key < *to);
  }
  [[nodiscard]] bool empty() const { return !holds(from); }
  [[nodiscard]] Range within(const Range& other) const;
  [[nodiscard]] bool overlaps(const Range& other) const { return !within(other).empty(); }

  friend bool operator==(const Range&, const Range&) = default;
};

Range range_of(const std::string& key);

// A put has a value, a range delete or an excise an end, and a delete neither.
struct Mutation {
  std::string key;
  std::optional<std::string> value = {};
  std::optional<std::string> end = {};

  [[nodiscard]] Range keys() const { return end ? Range{key, end} : range_of(key); }
};

// A write, a batch, an ingestion or an excise. It is atomic, and its parts apply in order.
using Change = std::vector<Mutation>;

bool is_refused(const Change& change);
void apply_change(const Change& change, Contents& contents);
std::vector<Row> rows_in(const Contents& contents, const Range& range);

// The contents of one moment, which may be read only within `span`.
struct Copy {
  Contents contents;
  Range span = {};
};

struct Move {
  enum class To { first, last, next, prev, at_or_after, before };
  To to = To::first;
  std::string key = {};  // for the last two
};

struct Cursor {
  enum class Place { nowhere, before_first, on_key, after_last };

  Range bounds = {};
  Place place = Place::nowhere;
  std::string key = {};

  // Returns the row that it comes to. Off one end, a step the other way comes back.
  std::optional<Row> move(const Contents& contents, const Move& move);
};

struct Iterator {
  Copy source;
  Cursor cursor;
};

struct Prepared {
  Change change;
  bool excises = false;
};

// It may show any one moment from its start to its end.
struct CheckpointUnderWay {
  std::string name;
  std::vector<Contents> moments;
};

struct Store {
  Contents live;
  std::map<std::string, Copy> checkpoints;
  std::map<std::string, Copy> snapshots;
  std::map<std::string, Iterator> iterators;
  std::map<std::string, Change> batches;  // none has any effect yet
  std::deque<Prepared> prepared;          // nor have these; oldest first
  std::optional<CheckpointUnderWay> checkpoint_under_way;

  // Only the live keys and the checkpoints outlast the process.
  void restart();
};

}  // namespace reclaimsim::vsst::model
