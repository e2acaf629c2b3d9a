// What a target tells of its tables and files.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/vsst/store.h"

namespace reclaimsim::vsst {

inline constexpr std::size_t kMostLevels = 7;

struct TableInfo {
  std::size_t level = 0;
  std::uint64_t number = 0;
  std::string file;
  bool is_virtual = false;
  model::Range bounds;
  std::uint64_t smallest_sequence = 0;
  std::uint64_t largest_sequence = 0;
  std::uint64_t bytes = 0;

  friend bool operator==(const TableInfo&, const TableInfo&) = default;
};

// Replaces a run of one level's tables, which are in the store's own order.
struct Splice {
  std::size_t level = 0;
  std::size_t position = 0;
  std::size_t removed = 0;
  std::vector<TableInfo> inserted = {};
};

// Adds the splice from `told` to `now`, if they differ, and makes them equal.
template <typename Entry, typename Describe>
void tell_splice(std::size_t level, std::vector<Entry>& told, const std::vector<Entry>& now,
                 const Describe& describe, std::vector<Splice>& splices) {
  const auto [old_first, new_first] = std::ranges::mismatch(told, now);
  const auto [old_last, new_last] =
      std::mismatch(told.rbegin(), std::make_reverse_iterator(old_first), now.rbegin(),
                    std::make_reverse_iterator(new_first));
  if (old_first == old_last.base() && new_first == new_last.base()) return;
  Splice splice{level, static_cast<std::size_t>(old_first - told.begin()),
                static_cast<std::size_t>(old_last.base() - old_first)};
  for (auto entry = new_first; entry != new_last.base(); ++entry) {
    splice.inserted.push_back(describe(*entry));
  }
  told.insert(told.erase(old_first, old_last.base()), new_first, new_last.base());
  splices.push_back(std::move(splice));
}

// What a sentence of a story is about. One about nothing in particular belongs in every story.
struct Topic {
  std::set<std::string> files = {};
  std::optional<model::Range> keys = {};
  std::string reader = {};  // "snapshot s", "iterator i"
};

struct Deed {
  std::string words;  // they complete "Event 3 (`put k`) ..."
  Topic topic = {};
};

// Since the target was last asked.
struct Changes {
  std::vector<Splice> splices = {};
  std::vector<std::string> created = {};  // of the files that hold data
  std::vector<std::string> deleted = {};
  std::string why_deleted = {};
  std::vector<Deed> deeds = {};   // only when narrating
  std::string read_deleted = {};  // a file that the store has read after deleting it
};

// Adds the difference between two listings, and makes them equal.
inline void tell_files(std::set<std::string>& told, std::set<std::string> now, Changes& changes) {
  std::ranges::set_difference(now, told, std::back_inserter(changes.created));
  std::ranges::set_difference(told, now, std::back_inserter(changes.deleted));
  told = std::move(now);
}

// Something that may yet read a file.
struct Use {
  std::string holder;  // "the latest version", "iterator i"
  std::string part;    // what it has on that file; empty if it is only known that it may have some
};

// What a store at rest should have dealt with.
struct Leftover {
  std::string property;
  std::string message;
  Topic topic;
};

}  // namespace reclaimsim::vsst
