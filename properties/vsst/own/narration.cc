// What only our store's insides can add to a story or a picture.
#include <fmt/core.h>

#include "impl/vsst/proto/records.pb.h"
#include "properties/vsst/own/own_target.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

// The manifest is read again after each change, so only while the tree is small.
constexpr std::size_t kMostTablesNarrated = 32;

// An ingested file stores no sequence numbers, and its table's stands in.
template <typename Entries>
std::vector<std::string> versions_of(const std::string& key, const Entries& entries,
                                     const std::vector<RangeDelete>& range_deletes,
                                     Sequence of_table) {
  std::vector<std::string> versions;
  const auto add = [&](const std::string& what, Sequence sequence) {
    versions.push_back(fmt::format("{} at sequence number {}", what,
                                   raw(sequence == Sequence{} ? of_table : sequence)));
  };
  for (const Entry& entry : entries) {
    if (entry.key == key) add(entry.value ? shown_value(entry.value) : "a delete", entry.sequence);
  }
  for (const auto& [span, sequence] : range_deletes) {
    if (span.contains(key)) add("a delete of " + shown_span(to_range(span)), sequence);
  }
  return versions;
}

std::vector<Deed> places_of(const std::string& key, const ReadView& view,
                            const TableFormat& format) {
  std::vector<Deed> places;
  const auto in_memory =
      versions_of(key, view.memtable->entries(), view.memtable->range_deletes(), {});
  if (!in_memory.empty()) {
    places.push_back(
        {fmt::format("For {}, the memtable holds {}.", shown_key(key), listed(in_memory))});
  }
  std::map<FileNumber, FileContents> files;
  const Levels& levels = view.version->levels();
  for (std::size_t level = 0; level < levels.size(); ++level) {
    for (const TablePointer& table : levels[level]) {
      const auto [file, is_new] = files.try_emplace(table->backing->number);
      if (is_new) file->second = read_whole_file(format, file->first);
      const auto versions = versions_of(key, file->second.entries, file->second.range_deletes,
                                        table->largest_sequence);
      if (versions.empty()) continue;
      const TableInfo info = describe(*table, level);
      places.push_back(
          {fmt::format("For {}, {} holds {}, {} the bounds of {}, whose sequence numbers run from "
                       "{} to {}.",
                       shown_key(key), info.file, listed(versions),
                       table->bounds.contains(key) ? "inside" : "outside", shown_table(info),
                       info.smallest_sequence, info.largest_sequence),
           {{info.file}}});
    }
  }
  if (places.empty()) {
    places.push_back({fmt::format("Nothing there holds any version of {}.", shown_key(key))});
  }
  return places;
}

Deed start_of(const CompactionPlan& plan) {
  Topic topic{.keys = to_range(plan.span)};
  std::vector<std::string> inputs;
  for (std::size_t level = 0; level < plan.inputs.size(); ++level) {
    for (const TablePointer& table : plan.inputs[level]) {
      const TableInfo info = describe(*table, level);
      inputs.push_back(shown_table(info));
      topic.files.insert(info.file);
    }
  }
  return {fmt::format("starts to compact {} into level {}", listed(inputs), plan.output_level),
          std::move(topic)};
}

}  // namespace

void OwnTarget::narrate(Changes& changes) {
  changes.why_deleted = reopened_ ? ", which the scan at open took for an orphan"
                                  : ", having counted no reference left to it";
  for (const auto& [name, snapshot] : snapshots_) {
    if (!snapshot->pinned || !told_pinned_.insert(name).second) continue;
    const std::string reader = "snapshot " + shown_key(name);
    changes.deeds.push_back({"pins the files as they were for " + reader, {.reader = reader}});
  }
  const std::optional<Compaction>& compaction = db_->compaction();
  Deed start = compaction ? start_of(compaction->plan) : Deed();
  if (std::exchange(told_compaction_, start.words) != start.words) {
    if (compaction) changes.deeds.push_back(std::move(start));
  } else if (compaction && !changes.splices.empty()) {
    start.words =
        fmt::format("lets the compaction go on, whose output may span {} in level {}",
                    shown_span(to_range(compaction->plan.span)), compaction->plan.output_level);
    changes.deeds.push_back(std::move(start));
  }
  std::size_t tables = 0;
  for (const Level& level : levels()) tables += level.size();
  if (!changes.splices.empty() && tables <= kMostTablesNarrated) narrate_manifest(changes);
}

// Tells of a backing file that has more than one record, on disk or in memory.
void OwnTarget::narrate_manifest(Changes& changes) {
  std::map<FileNumber, std::set<const Backing*>> counts;
  bool has_virtual_table = false;
  for (const Level& level : levels()) {
    for (const TablePointer& table : level) {
      counts[table->backing->number].insert(table->backing.get());
      has_virtual_table |= table->is_virtual();
    }
  }
  for (const auto& [number, records] : counts) {
    if (!reopened_ || records.size() < 2) continue;
    const std::string file = NumberedFile{number}.name();
    changes.deeds.push_back(
        {fmt::format("keeps {} separate reference counts for {}", records.size(), file), {{file}}});
  }
  if (!has_virtual_table) return;
  const std::unique_ptr<Disk> copy = quiet_copy(disk_);
  std::vector<std::string> records;
  if (!read_records({.env = copy->env()}, db_->tables().directory().manifest_path(), records)
           .ok()) {
    return;
  }
  std::map<std::uint64_t, std::size_t> announcements;
  for (const std::string& record : records) {
    proto::VersionEdit edit;
    if (!edit.ParseFromString(record)) return;
    for (const proto::BackingFile& backing : edit.backings()) ++announcements[backing.number()];
  }
  for (const auto& [number, times] : announcements) {
    if (times < 2 || times == told_announcements_[number]) continue;
    const std::string file = NumberedFile{FileNumber{number}}.name();
    changes.deeds.push_back(
        {fmt::format("announces {} in the manifest again, as a new backing file", file), {{file}}});
  }
  told_announcements_ = std::move(announcements);
}

std::vector<Deed> OwnTarget::whereabouts(const Reader& reader, const std::string& key) const {
  if (reader.kind == Reader::Kind::checkpoint) return {};
  ReadView view = db_->latest();
  std::string seen = "the latest version";
  const Snapshot* snapshot = snapshot_of(reader);
  if (reader.kind == Reader::Kind::iterator || (snapshot != nullptr && snapshot->pinned)) {
    view =
        snapshot != nullptr ? snapshot->pinned.value_or(view) : iterators_.at(reader.name)->view();
    seen = "a version that it pinned";
  } else if (snapshot != nullptr) {
    view.sequence = snapshot->sequence;
  }
  const std::unique_ptr<Disk> copy = quiet_copy(disk_);
  std::vector<Deed> places = places_of(key, view, TableFormat({.env = copy->env()}));
  if (snapshot != nullptr && !snapshot->pinned && places.back().topic.files.empty()) {
    places.push_back({fmt::format("No excise has pinned files for {}.", shown_reader(reader))});
  }
  places.insert(places.begin(), {fmt::format("The read sees {}, up to sequence number {}.", seen,
                                             raw(view.sequence))});
  return places;
}

void OwnTarget::add_to_view(View& view) const {
  if (!db_) return;
  const std::shared_ptr<const Memtable> memtable = db_->latest().memtable;
  View::Table table{"memtable", {"key", "sequence", "value"}};
  for (const auto& [key, sequence, value] : memtable->entries()) {
    table.rows.push_back(
        {shown_key(key), std::to_string(raw(sequence)), value ? shown_value(value) : "deleted"});
  }
  for (const auto& [span, sequence] : memtable->range_deletes()) {
    table.rows.push_back({shown_span(to_range(span)), std::to_string(raw(sequence)), "deleted"});
  }
  view.implementation.push_back(std::move(table));
}

}  // namespace reclaimsim::vsst
