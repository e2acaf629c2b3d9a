// no-leak: once background work has ended, the directory holds only what something may use. A
// store with nothing in it compacts down to no tables, if it promises to; on the harness's disk, to
// about the size that it had when it was new.
#include <fmt/core.h>

#include "properties/vsst/checks/checks.h"
#include "properties/vsst/target/words.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::vsst {
namespace {

void report(Rig& rig, const Leftover& leftover) {
  rig.damaged_files = leftover.topic.files;
  rig.recorder.fail({leftover.property, leftover.message, rig.history.about(leftover.topic)});
}

Leftover needless_file(const Rig& rig, const std::string& file) {
  const std::vector<Use> uses = rig.target->users_of(file);
  if (uses.empty()) return {"no-leak", file + " is still there, and nothing uses it", {{file}}};
  return {"no-leak",
          file + " is held by " + uses[0].holder + ", which has no need of it",
          {.files = {file}, .reader = uses[0].holder}};
}

std::uint64_t total_bytes(const Disk& disk) {
  std::uint64_t total = 0;
  for (const auto& file : disk.file_sizes()) total += file.second;
  return total;
}

}  // namespace

bool has_excess_bytes(const Rig& rig) {
  const model::Store& model = rig.model;
  const std::optional<std::uint64_t> most = rig.target->most_bytes_when_empty();
  if (!most || rig.interrupted() || rig.keys_written.empty() || !model.live.empty() ||
      !model.snapshots.empty() || !model.iterators.empty() || !model.checkpoints.empty()) {
    return false;
  }
  rig.recorder.probe("emptied-directory-measured");
  return total_bytes(*rig.target->disk()) > *most;
}

void report_excess_bytes(Rig& rig, std::vector<std::string> story) {
  constexpr std::size_t kMostNamed = 3;
  const Disk& disk = *rig.target->disk();
  std::multimap<std::uint64_t, std::string, std::greater<>> by_size;
  for (const auto& [path, bytes] : disk.file_sizes()) by_size.emplace(bytes, path.substr(1));
  std::vector<std::string> largest;
  for (const auto& [bytes, path] : by_size) {
    if (largest.size() < kMostNamed) largest.push_back(fmt::format("{} ({} bytes)", path, bytes));
  }
  story.push_back(fmt::format(
      "The largest of its files: {}. Its empty size, with room for its own records, is {} bytes.",
      listed(largest), rig.target->most_bytes_when_empty().value_or(0)));
  rig.recorder.fail({"no-leak",
                     fmt::format("every key is deleted and collected, but the directory still "
                                 "holds {} bytes, the most in {}",
                                 total_bytes(disk), by_size.begin()->second),
                     std::move(story)});
}

void check_no_leak(Rig& rig) {
  check_layout(rig, true);
  if (rig.recorder.failed()) return;
  if (rig.target->zombies() > 0) rig.recorder.probe("zombie-outlived-settle");
  std::set<std::string> unused = rig.layout.files;
  for (const auto& level : rig.layout.levels) {
    for (const auto& table : level) unused.erase(table->file);
  }
  for (const std::string& file : unused) {
    // A right that no reader makes use of excuses nothing.
    if (rig.target->may_keep(file) && !rig.target->users_of(file).empty()) continue;
    report(rig, needless_file(rig, file));
    return;
  }
  if (const auto leftover = rig.target->find_leftover()) report(rig, *leftover);
}

void check_no_leak_after_full_compaction(Rig& rig) {
  if (!rig.target->can(kDropsDeletes) || rig.keys_written.empty()) return;
  if (!rig.model.live.empty() || !rig.model.snapshots.empty()) return;
  rig.recorder.probe("emptied-store-compacted");
  for (const auto& level : rig.layout.levels) {
    if (level.empty()) continue;
    const TableInfo& table = *level.front();
    report(rig, {"no-leak",
                 "every key is deleted, but a full compaction left " + shown_table(table),
                 {{table.file}}});
    return;
  }
}

}  // namespace reclaimsim::vsst
