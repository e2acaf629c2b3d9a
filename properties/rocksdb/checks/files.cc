#include "properties/rocksdb/target/files.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

void fail_over_file(Rig& rig, std::string property, const std::string& file, std::string message) {
  note_files(rig);
  rig.damaged = file;
  rig.recorder.fail(
      {std::move(property), std::move(message), story_of_directory(rig, rig.disk, kDirectory)});
}

// Beside an armed fault, which is meant for RocksDB.
Names look_at(Disk& disk, const auto& list, const std::string& directory) {
  if (!disk.armed()) return list(*disk.env(), directory);
  Disk copy(disk);
  copy.disarm();
  return list(*copy.env(), directory);
}

}  // namespace

void check_live_files(Rig& rig) {
  const std::vector<std::string> present = look_at(rig.disk, data_files_in, kDirectory);
  for (const auto& [name, text] : layout_of(*rig.primary)) {
    if (std::ranges::binary_search(present, name)) continue;
    rig.script.line(
        R"(expect_all_in(live_files(), data_files_in("disk/db"), "is live, and deleted");)");
    return fail_over_file(rig, "no-referenced-reclaim", name, "a live file is deleted: " + text);
  }
}

void check_no_strays(Rig& rig) {
  rig.script.line(
      R"(expect_all_in(data_files_in("disk/db"), live_files(), "stays, and is not live");)");
  const Layout live = layout_of(*rig.primary);
  for (const std::string& name : data_files_in(rig.env(), kDirectory)) {
    if (live.contains(name)) continue;
    return fail_over_file(rig, "no-leak", name,
                          "a file stays that no column family uses and no reader holds: " + name);
  }
}

void check_no_files(Rig& rig, const std::string& directory, std::string_view after) {
  rig.script.line("expect_all_in(data_files_in({}), std::set<uint64_t>(), {});", Path{directory},
                  fmt::format("stays after {}", after));
  const std::vector<std::string> names = data_files_in(rig.env(), directory);
  if (names.empty()) return;
  // The names of backups' files hold ids that say nothing.
  const std::string first = names[0].substr(0, names[0].find('_'));
  fail_over_file(rig, "no-leak", first,
                 fmt::format("after {}, {} still holds {}", after, directory, first));
}

void check_spare_files(Rig& rig) {
  // RocksDB keeps two OPTIONS files, and is free to leave some of each kind to its next job.
  constexpr std::size_t kMostOfAKind = 4;
  if (rig.disk.struck() || rig.recorder.failed()) return;
  const rocksdb::Options& options = rig.primary->options(rocksdb::kDefaultColumnFamilyName);
  if (options.avoid_unnecessary_blocking_io) return;  // a job deletes them, which may not have run
  for (const std::string_view kind : {".log", "MANIFEST-", "OPTIONS-", ".dbtmp"}) {
    const bool is_wal = kind == ".log";
    // These keep the WALs that they have recovered.
    if (is_wal && (options.avoid_flush_during_recovery || rig.config.transactional())) continue;
    const std::string directory = is_wal ? rig.wal_directory() : kDirectory;
    Names names = look_at(rig.disk, names_in, directory);
    std::erase_if(names, [&](const std::string& name) { return name.find(kind) == name.npos; });
    const std::size_t most = kMostOfAKind + (is_wal ? options.recycle_log_file_num : 0);
    if (names.size() <= most) continue;
    rig.script.line("expect_at_most({}, {}, {});", most, kind, Path{directory});
    return fail_over_file(
        rig, "no-leak", names[0],
        fmt::format("files pile up from one open to the next: {}", fmt::join(names, " ")));
  }
}

void check_nothing_is_open(Rig& rig) {
  if (rig.secondary || rig.backup_engine || rig.disk.open_files() == 0) return;
  rig.script.line("expect_no_open_file();");
  rig.recorder.fail({"no-leak", "a file is still open after the database has closed",
                     rig.journal.recent_changes()});
}

}  // namespace reclaimsim::rocksdb_subject
