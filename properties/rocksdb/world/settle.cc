#include "properties/rocksdb/world/settle.h"

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/writing.h"
#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/target/files.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

void step(Rig& rig, const Event& event) {
  if (rig.recorder.failed()) return;
  if (rig.recorder.narrating() && event.word != "background") rig.recorder.note(print_event(event));
  perform(rig, event);
  Recorder::progress();
}

void for_each_held(Rig& rig, const std::string& word, const auto& held) {
  for (const std::string& name : names_of(held)) step(rig, {word, {name}});
}

void run_jobs_and_read(Rig& rig) {
  step(rig, {"background"});
  note_files(rig);
  if (!rig.recorder.failed()) check_reads(rig);
}

void let_go(Rig& rig) {
  for_each_held(rig, "commit", rig.transactions);
  for_each_held(rig, "close", rig.iterators);
  for_each_held(rig, "release", rig.snapshots);
  step(rig, {"close-secondary"});
  while (rig.deletions_disabled > 0 && !rig.recorder.failed()) step(rig, {"enable-deletions"});
  rig.release_retired();
}

// To its end, since only that shows whether the files under it are still there.
void read_iterators(Rig& rig) {
  for (auto& [name, held] : rig.iterators) {
    if (held.is_tailing) continue;  // it keeps no moment of its own
    const Comparison comparison{rig, "read-matches-model", "of iterator " + name, held.family,
                                held.cursor.rows()};
    rig.script.line("{}.scan_with(*iterators[{}].handle, false);", comparison.as_code(*rig.primary),
                    name);
    comparison.listing("a forward scan", scan(*held.handle, Direction::forward));
  }
}

void delete_everything(Rig& rig) {
  const model::Store store = rig.latest();
  using enum model::Write::Kind;
  Writes writes;
  Writes ranges;
  for (const auto& [family, rows] : store.families) {
    for (const auto& [key, value] : rows) {
      if (rig.spent_keys.contains(key)) {
        // Such a key can be written no more, but a range delete has worked before.
        ranges.push_back({erase_range, family, key, "", key + '\1'});
      } else {
        writes.push_back({is_write_once(key) ? erase_once : erase, family, key});
      }
    }
  }
  writes.insert(writes.end(), ranges.begin(), ranges.end());
  if (!writes.empty() && !rig.recorder.failed()) write(rig, writes, false);
}

void compact_everything(Rig& rig) {
  // A first round may only move files to the last level.
  constexpr int kRounds = 3;
  for (int round = 0; round < kRounds && !rig.recorder.failed(); ++round) {
    for (const auto& [name, family] : rig.primary->families()) {
      if (rig.config.has_timestamps()) step(rig, {"forget-history", {}, {{"family", name}}});
      step(rig, {"compact-range", {}, {{"family", name}, {"bottommost", "force"}}});
    }
    run_jobs_and_read(rig);
    if (layout_of(*rig.primary).empty()) return;
  }
}

void check_backups(Rig& rig) {
  if (rig.backups.empty() && !rig.backup_engine) return;
  for (std::size_t age = 0; age < rig.backups.size(); ++age) {
    step(rig, {"restore", {}, {{"age", std::to_string(age)}}});
  }
  step(rig, {"purge-backups"});
  check_no_files(rig, kBackupDirectory + "/shared_checksum", "deleting every backup");
}

}  // namespace

void settle_rig(Rig& rig) {
  rig.disarm();
  run_jobs_and_read(rig);
  read_iterators(rig);
  let_go(rig);
  run_jobs_and_read(rig);
  if (!rig.may_have_strays && !rig.recorder.failed()) check_no_strays(rig);

  // FIFO never compacts a delete away.
  if (!rig.config.is_anywhere("compaction_style", "fifo")) {
    delete_everything(rig);
    compact_everything(rig);
    if (rig.may_have_strays) step(rig, {"reopen"});
    check_no_files(rig, kDirectory, "deleting every key and compacting");
  }
  // Last, as by now the database has deleted every file that they share with it.
  for_each_held(rig, "open-checkpoint", rig.checkpoints);
  check_backups(rig);
}

}  // namespace reclaimsim::rocksdb_subject
