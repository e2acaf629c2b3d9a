#include "impl/vsst/versions/manifest.h"

#include <algorithm>
#include <map>
#include <set>

#include "impl/vsst/files/record_file.h"
#include "impl/vsst/proto/records.pb.h"
#include "impl/vsst/versions/version.h"

namespace reclaimsim::vsst {
namespace {

struct PlacedTable {
  std::size_t level;
  TablePointer table;
};
using TablesByNumber = std::map<FileNumber, PlacedTable>;
using Backings = std::map<std::uint64_t, std::shared_ptr<Backing>>;

void encode_table(const Table& table, std::size_t level, proto::NewTable& added) {
  added.set_level(static_cast<std::uint32_t>(level));
  added.set_number(raw(table.number));
  added.set_begin(table.bounds.begin);
  added.set_end(table.bounds.end);
  added.set_bytes(table.bytes);
  added.set_smallest_sequence(raw(table.smallest_sequence));
  added.set_largest_sequence(raw(table.largest_sequence));
  added.set_has_range_deletes(table.has_range_deletes);
  if (!table.is_virtual()) return;
  added.set_backing(raw(table.backing->number));
  added.set_splits(table.splits);
}

std::shared_ptr<Backing> new_backing(std::uint64_t number, std::uint64_t bytes) {
  return std::make_shared<Backing>(Backing{FileNumber{number}, bytes});
}

TablePointer decode_table(const proto::NewTable& added, std::shared_ptr<Backing> backing) {
  return std::make_shared<Table>(Table{.number = FileNumber{added.number()},
                                       .backing = std::move(backing),
                                       .bounds = {added.begin(), added.end()},
                                       .bytes = added.bytes(),
                                       .smallest_sequence = Sequence{added.smallest_sequence()},
                                       .largest_sequence = Sequence{added.largest_sequence()},
                                       .has_range_deletes = added.has_range_deletes(),
                                       .splits = added.splits()});
}

// Returns what is wrong with the edit, or nothing.
std::string apply_edit(const proto::VersionEdit& edit, Backings& backings, TablesByNumber& tables) {
  for (const proto::BackingFile& file : edit.backings()) {
    backings[file.number()] = new_backing(file.number(), file.bytes());
  }
  for (const std::uint64_t number : edit.removed_tables()) {
    if (tables.erase(FileNumber{number}) == 0) return "removes a table that is not there";
  }
  for (const proto::NewTable& added : edit.added_tables()) {
    auto backing = added.has_backing() ? backings[added.backing()]
                                       : new_backing(added.number(), added.bytes());
    if (!backing) return "puts a virtual table on a file that was never announced";
    if (added.begin() >= added.end()) return "adds a table with empty bounds";
    const PlacedTable placed{added.level(), decode_table(added, std::move(backing))};
    if (!tables.emplace(placed.table->number, placed).second) return "adds a table twice";
  }
  return {};
}

void encode_level(std::span<const TablePointer> before, std::span<const TablePointer> after,
                  std::size_t level, proto::VersionEdit& edit) {
  // Most edits touch a few neighbours in a long level.
  const auto front = std::ranges::mismatch(before, after).in1 - before.begin();
  before = before.subspan(front);
  after = after.subspan(front);
  const auto back =
      std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first -
      before.rbegin();
  std::set<FileNumber> removed;
  for (const TablePointer& table : before.first(before.size() - back))
    removed.insert(table->number);
  for (const TablePointer& table : after.first(after.size() - back)) {
    if (removed.erase(table->number) == 0) encode_table(*table, level, *edit.add_added_tables());
  }
  for (const FileNumber number : removed) edit.add_removed_tables(raw(number));
}

}  // namespace

std::string encode_edit(const Levels& before, const Draft& after, const Counters& counters) {
  proto::VersionEdit edit;
  for (const auto& backing : after.announced) {
    proto::BackingFile& file = *edit.add_backings();
    file.set_number(raw(backing->number));
    file.set_bytes(backing->bytes);
  }
  for (std::size_t level = 0; level < before.size(); ++level) {
    encode_level(before[level], after.levels[level], level, edit);
  }
  edit.set_log_number(raw(counters.log_number));
  edit.set_next_number(raw(counters.next_number));
  edit.set_last_sequence(raw(counters.last_sequence));
  return edit.SerializeAsString();
}

std::string encode_whole_version(const Levels& levels, const Counters& counters) {
  Draft whole{levels};
  std::set<FileNumber> announced;
  for (const Level& level : levels) {
    for (const TablePointer& table : level) {
      if (table->is_virtual() && announced.insert(table->backing->number).second) {
        whole.announced.push_back(table->backing);
      }
    }
  }
  return encode_edit(Levels(levels.size()), whole, counters);
}

Status replay_manifest(const Options& options, const std::string& path, Levels& levels,
                       Counters& counters) {
  std::vector<std::string> records;
  VSST_TRY(read_records(options, path, records));
  // A manifest gets its name only once its first edit is durable.
  if (records.empty()) return Status::Corruption(path, "the manifest holds no edit");
  Backings backings;
  TablesByNumber tables;
  for (std::size_t index = 0; index < records.size(); ++index) {
    proto::VersionEdit edit;
    const std::string defect = edit.ParseFromString(records[index])
                                   ? apply_edit(edit, backings, tables)
                                   : "is not a version edit";
    if (!defect.empty()) {
      return Status::Corruption(path, "record " + std::to_string(index + 1) + ' ' + defect);
    }
    counters = {FileNumber{edit.log_number()}, FileNumber{edit.next_number()},
                Sequence{edit.last_sequence()}};
  }
  for (const auto& [number, placed] : tables) {
    if (placed.level >= levels.size()) {
      return Status::InvalidArgument(
          path, "the store uses level " + std::to_string(placed.level) + "; raise Options::levels");
    }
    insert_table(levels, placed.level, placed.table);
  }
  return Status::OK();
}

}  // namespace reclaimsim::vsst
