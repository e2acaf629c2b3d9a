#include <fmt/core.h>
#include <rocksdb/env.h>

#include <stdexcept>
#include <utility>

#include "properties/vsst/own/own_target.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

// A larger directory is listed only when asked to be thorough, or it would take quadratic time.
constexpr std::size_t kMostFilesListedAlways = 64;

bool is_table_file(const std::string& name) { return name.ends_with(".sst"); }

}  // namespace

std::set<std::string> names_in_store(rocksdb::Env& env) {
  std::vector<std::string> names;
  const Status listed = env.GetChildren(kStorePath, &names);
  if (!listed.ok()) throw std::runtime_error("cannot list the store: " + listed.ToString());
  return {names.begin(), names.end()};
}

FileNumber number_of(const std::string& file) {
  return FileNumber{to_number(file.substr(0, file.find('.')))};
}

model::Range to_range(const Span& span) { return {span.begin, span.end}; }

TableInfo describe(const Table& table, std::size_t level) {
  return {level,
          raw(table.number),
          NumberedFile{table.backing->number}.name(),
          table.is_virtual(),
          to_range(table.bounds),
          raw(table.smallest_sequence),
          raw(table.largest_sequence),
          table.bytes};
}

std::unique_ptr<Disk> quiet_copy(const Disk& disk) {
  auto copy = std::make_unique<Disk>(disk);
  copy->disarm();
  copy->heal();
  return copy;
}

FileContents read_whole_file(const TableFormat& format, FileNumber file) {
  FileReader reader(format, fmt::format("{}/{}", kStorePath, NumberedFile{file}.name()));
  if (!reader.open().ok()) return {};
  FileContents contents{{}, reader.range_deletes()};
  const std::unique_ptr<Cursor> cursor = reader.cursor();
  for (Status moved = cursor->seek("", Direction::forward); moved.ok() && cursor->entry();
       moved = cursor->advance()) {
    contents.entries.push_back(*cursor->entry());
  }
  return contents;
}

void OwnTarget::visit_references(const Visit& visit) const {
  const auto visit_levels = [&](std::string_view holder, const Levels& held) {
    for (std::size_t level = 0; level < held.size(); ++level) {
      for (const TablePointer& table : held[level]) visit(holder, *table, level);
    }
  };
  visit_levels("the latest version", levels());
  for (const auto& [name, iterator] : iterators_) {
    visit_levels("iterator " + shown_key(name), iterator->view().version->levels());
  }
  for (const auto& [name, snapshot] : snapshots_) {
    if (!snapshot->pinned) continue;
    visit_levels("snapshot " + shown_key(name), snapshot->pinned->version->levels());
  }
  for (const PreparedIngestion& prepared : prepared_) {
    visit_levels("a prepared ingestion", prepared.files->levels());
  }
  if (const auto& compaction = db_->compaction()) {
    visit_levels("the compaction's input", compaction->plan.inputs);
    for (const TablePointer& table : compaction->outputs) {
      visit("the compaction's output", *table, compaction->plan.output_level);
    }
  }
}

std::vector<Use> OwnTarget::users_of(const std::string& file) const {
  std::vector<Use> uses;
  if (!db_) return uses;
  const FileNumber number = number_of(file);
  visit_references([&](std::string_view holder, const Table& table, std::size_t level) {
    if (table.backing->number != number) return;
    uses.push_back({std::string(holder), shown_table(describe(table, level))});
  });
  return uses;
}

Changes OwnTarget::take_changes(bool thorough) {
  Changes changes;
  // Both a new version and a deletion take a change to the disk.
  if (std::exchange(told_operations_, disk_.operations()) != disk_.operations() || thorough) {
    for (std::size_t level = 0; level < told_levels_.size(); ++level) {
      const auto info = [&](const TablePointer& table) { return describe(*table, level); };
      tell_splice(level, told_levels_[level], levels()[level], info, changes.splices);
    }
    tell_files_changed(thorough, changes);
  }
  if (recorder_.narrating()) narrate(changes);
  reopened_ = false;
  return changes;
}

void OwnTarget::tell_files_changed(bool thorough, Changes& changes) {
  const std::unique_ptr<Disk> copy =
      armed_for_reads_ && disk_.armed() ? quiet_copy(disk_) : nullptr;
  rocksdb::Env& env = copy ? *copy->env() : *options_.env;
  std::vector<std::string> suspects = std::exchange(maybe_deleted_, {});
  if (thorough || told_files_.size() <= kMostFilesListedAlways) {
    std::set<std::string> files = names_in_store(env);
    std::erase_if(files, std::not_fn(is_table_file));
    tell_files(told_files_, std::move(files), changes);
    return;
  }
  for (const Splice& splice : changes.splices) {
    for (const TableInfo& table : splice.inserted) suspects.push_back(table.file);
  }
  for (const std::string& file : suspects) {
    if (!is_table_file(file)) continue;
    if (!env.FileExists(fmt::format("{}/{}", kStorePath, file)).ok()) {
      told_files_.erase(file);
      changes.deleted.push_back(file);
    } else if (told_files_.insert(file).second) {
      changes.created.push_back(file);
    }
  }
}

}  // namespace reclaimsim::vsst
