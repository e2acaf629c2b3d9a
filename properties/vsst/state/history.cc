#include "properties/vsst/state/history.h"

#include <fmt/core.h>

#include <map>

#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

constexpr std::size_t kMostSentences = 14;

bool related(const Topic& one, const Topic& other) {
  if (one.files.empty() && !one.keys && one.reader.empty()) return true;
  if (!one.reader.empty() && one.reader == other.reader) return true;
  if (one.keys && other.keys && one.keys->overlaps(*other.keys)) return true;
  return std::ranges::any_of(one.files,
                             [&](const std::string& file) { return other.files.contains(file); });
}

std::string shown_tables(const std::vector<const TableInfo*>& tables) {
  std::vector<std::string> parts;
  parts.reserve(tables.size());
  for (const TableInfo* table : tables) parts.push_back(shown_table(*table));
  return listed(parts);
}

// What one step did to the tables of one file.
struct Difference {
  std::vector<const TableInfo*> removed;
  std::vector<const TableInfo*> added;
  std::optional<model::Range> keys;

  void include(const model::Range& bounds) {
    keys = keys ? model::Range{std::min(keys->from, bounds.from), std::max(keys->to, bounds.to)}
                : bounds;
  }

  [[nodiscard]] std::string words(const std::string& file) const {
    if (removed.empty()) return fmt::format("adds {}, on {}", shown_tables(added), file);
    if (added.empty()) return fmt::format("removes {}, on {}", shown_tables(removed), file);
    std::string deed =
        fmt::format("replaces {} with {}, on {}", shown_tables(removed), shown_tables(added), file);
    const TableInfo& old = *removed.front();
    const TableInfo& made = *added.front();
    if (old.smallest_sequence == made.smallest_sequence &&
        old.largest_sequence == made.largest_sequence) {
      return deed;
    }
    return fmt::format("{}, and changes the sequence numbers from {}..{} to {}..{}", deed,
                       old.smallest_sequence, old.largest_sequence, made.smallest_sequence,
                       made.largest_sequence);
  }
};

}  // namespace

void History::record(const std::string& deed, Topic topic) {
  if (!kept()) return;
  if (!topic.files.empty()) recorder_.note(deed);
  did(step_.empty() ? deed : fmt::format("{} (in a step of {})", deed, step_), std::move(topic));
}

void History::observe(const Changes& changes, const Layout::Edit& edit) {
  if (!kept()) return;
  observe_tables(edit);
  for (const Deed& deed : changes.deeds) record(deed.words, deed.topic);
  for (const std::string& file : changes.deleted) {
    record(fmt::format("deletes {}{}", file, changes.why_deleted), {{file}});
  }
}

void History::observe_tables(const Layout::Edit& edit) {
  std::map<std::string, Difference> by_file;
  for (const TableInfo& table : edit.removed) {
    by_file[table.file].removed.push_back(&table);
    by_file[table.file].include(table.bounds);
  }
  for (const TableInfo& table : edit.added) {
    by_file[table.file].added.push_back(&table);
    by_file[table.file].include(table.bounds);
  }
  for (const auto& [file, difference] : by_file) {
    record(difference.words(file), {{file}, difference.keys});
  }
}

std::vector<std::string> History::about(const Topic& topic) const {
  return story([&](const Topic& each) { return related(each, topic); }, kMostSentences);
}

}  // namespace reclaimsim::vsst
