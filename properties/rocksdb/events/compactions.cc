#include <fmt/format.h>
#include <rocksdb/convenience.h>
#include <rocksdb/experimental.h>

#include <algorithm>

#include "properties/rocksdb/events/writing.h"

namespace reclaimsim::rocksdb_subject {
namespace {

void promise_flushed(Rig& rig, const std::string& family) {
  const model::Rows rows = rig.latest().families.at(family);
  const auto has_them = [&](const model::Store& store) {
    return store.families.contains(family) && store.families.at(family) == rows;
  };
  if (rig.families_agree) return rig.history.sync_until(has_them);
  rig.history.bypass([&](model::Store& store) { store.families[family] = rows; });
}

std::string flush_memtables(Rig& rig, const Event& event) {
  // Without a WAL, families agree only if they are always flushed together.
  const bool all = is_set(event, "all") || (rig.families_agree && !rig.config.logs());
  std::vector<Family*> families;
  for (const auto& [name, family] : rig.primary->families()) {
    if (all || name == family_of(event)) families.push_back(family);
  }
  if (is_set(event, "twice")) families.push_back(families[0]);
  rocksdb::FlushOptions options;
  options.wait = event.option("wait") != "no";
  const std::uint64_t before = rig.events_midway;
  rig.script.call("db->Flush({}, std::vector{})", options, families);
  const Ending ending = rig.judge("Flush", rig.db().Flush(options, families), Refusal::is_allowed);
  if (ending.done() && options.wait && rig.events_midway == before) {
    for (const Family* family : families) promise_flushed(rig, family->GetName());
  }
  return ending.reply;
}

std::string run_jobs(Rig& rig, const Event&) {
  rig.script.line("env->run_jobs();");
  rig.disk.run_background_jobs();
  return "ok";
}

std::string compact_range(Rig& rig, const Event& event) {
  const Bounds bounds(event);
  if (bounds.backwards()) return refused("the range is backwards");
  Family* const family = rig.primary->family(family_of(event));
  const rocksdb::CompactRangeOptions options = compact_range_options(rig.db(), family, event);
  rig.script.call("db->CompactRange({}, {}, {}, {})", options, family, bounds.from(), bounds.to());
  const Status status = rig.db().CompactRange(options, family, bounds.from(), bounds.to());
  return rig.judge("CompactRange", status, Refusal::is_allowed).reply;
}

// That picks them in an exported program.
Code code_of(Rig& rig, Family* family, const Picked& picked) {
  return rig.script.code("tables({}, /*level=*/{}, /*skip=*/{}, /*count=*/{})", family,
                         picked.level, picked.skipped, picked.files.size());
}

std::string compact_files(Rig& rig, const Event& event) {
  Family* const family = rig.primary->family(family_of(event));
  const Picked picked = pick_files(rig.primary->layout(family), event);
  if (picked.files.empty()) return refused("no such files");
  const rocksdb::CompactionOptions options = compact_files_options(event);
  const int level = clamped_level(rig.db(), family, picked.level + event.number("down", 1));
  rig.script.call("db->CompactFiles({}, {}, {}, {})", options, family, code_of(rig, family, picked),
                  level);
  const Status status = rig.db().CompactFiles(options, family, picked.names(), level);
  return rig.judge("CompactFiles", status, Refusal::is_allowed).reply;
}

std::string suggest_compaction(Rig& rig, const Event& event) {
  if (rig.config.has_timestamps()) return refused("it takes no timestamps");
  const Bounds bounds(event);
  if (bounds.backwards()) return refused("the range is backwards");
  rig.script.call("experimental::SuggestCompactRange(db.get(), {}, {}, {})",
                  rig.primary->family(family_of(event)), bounds.from(), bounds.to());
  const Status status = rocksdb::experimental::SuggestCompactRange(
      &rig.db(), rig.primary->family(family_of(event)), bounds.from(), bounds.to());
  return rig.judge("SuggestCompactRange", status, Refusal::is_allowed).reply;
}

std::string promote_level0(Rig& rig, const Event& event) {
  Family* const family = rig.primary->family(family_of(event));
  const int level = clamped_level(rig.db(), family, event.number("to-level", 1));
  rig.script.call("experimental::PromoteL0(db.get(), {}, {})", family, level);
  const Status status = rocksdb::experimental::PromoteL0(&rig.db(), family, level);
  return rig.judge("PromoteL0", status, Refusal::is_allowed).reply;
}

// Dropping files leaves the keys between `from` and `last` undefined, so they are deleted first.
// The tombstone is still in the memtable when the files go.
Ending condemn(Rig& rig, const std::string& family, const std::string& from,
               const std::string& end) {
  if (rig.config.has_timestamps())
    return {Ending::Kind::refused, refused("it takes no timestamps")};
  if (!rig.config.logs()) return {Ending::Kind::refused, refused("it needs the WAL")};
  const model::Write range{model::Write::Kind::erase_range, family, from, "", end};
  Ending ending = write(rig, {range}, true);
  if (ending.refused()) return ending;
  for (auto& [name, snapshot] : rig.snapshots) snapshot.unspecified_ranges.push_back(range);
  return ending;
}

std::string drop_files_in_range(Rig& rig, const Event& event) {
  const std::string family = family_of(event);
  const bool inclusive = is_set(event, "inclusive");
  const std::string& to = event.arguments[1];
  if (to < event.arguments[0]) return refused("the range is backwards");
  const Ending condemned = condemn(rig, family, event.arguments[0], inclusive ? to + '\1' : to);
  if (!condemned.done()) return condemned.reply;
  const rocksdb::Slice begin = event.arguments[0];
  const rocksdb::Slice end = to;
  rig.script.call("DeleteFilesInRange(db.get(), {}, {}, {}, {})", rig.primary->family(family),
                  &begin, &end, inclusive);
  const Status status =
      rocksdb::DeleteFilesInRange(&rig.db(), rig.primary->family(family), &begin, &end, inclusive);
  return rig.judge("DeleteFilesInRange", status, Refusal::is_allowed).reply;
}

std::string drop_file([[maybe_unused]] Rig& rig, [[maybe_unused]] const Event& event) {
#if ROCKSDB_MAJOR >= 10
  return refused("this release has no DeleteFile");
#else
  const std::string family = family_of(event);
  const Picked picked = pick_files(rig.primary->layout(rig.primary->family(family)), event);
  if (picked.files.empty()) return refused("no such file");
  const rocksdb::SstFileMetaData& file = picked.files[0];
  const Code table = rig.script.variable("tables");
  rig.script.line("const std::vector<string> {} = {};", table,
                  code_of(rig, rig.primary->family(family), picked));
  const Ending condemned = condemn(rig, family, file.smallestkey, file.largestkey + '\1');
  if (!condemned.done()) return condemned.reply;
  rig.script.call("db->DeleteFile({}[0])", table);
  return rig.judge("DeleteFile", rig.db().DeleteFile(file.name), Refusal::is_allowed).reply;
#endif
}

std::string forget_history(Rig& rig, const Event& event) {
  if (!rig.config.has_timestamps()) return refused("it needs the setting `timestamps`");
  const rocksdb::Slice* oldest = rig.timestamps.next();
  for (const auto& [name, held] : rig.snapshots) {
    if (number_in(held.point.timestamp) < number_in(oldest)) oldest = held.point.timestamp;
  }
  const Status status =
      rig.db().IncreaseFullHistoryTsLow(rig.primary->family(family_of(event)), oldest->ToString());
  return rig.judge("IncreaseFullHistoryTsLow", status).reply;
}

}  // namespace

std::vector<Operation> compaction_operations() {
  const Field family = family_field();
  const Field from = key_field("from");
  const Field to = key_field("to");
  const Field level = number_field("level", 0, 6);
  const Field to_level = number_field("to-level", 0, 6);
  const Field skip = number_field("skip", 0, 6);
  using enum EventSpec::Role;
  return {
      {{"flush",
        {},
        {family, flag("all"), flag("twice"), choice_field("wait", {"yes", "no"}),
         during_compaction()},
        background,
        "flush one family, or all; `twice` names the first again"},
       flush_memtables,
       {14, Feature::core, kit::kVital},
       {},
       Jobs::run_deferred_events},
      {{"background", {}, {}, background, "run the queued flushes and compactions to their end"},
       run_jobs,
       {6, Feature::core, kit::kVital},
       {},
       Jobs::run_deferred_events},
      {{"compact-range",
        {},
        {family, from, to, choice_field("bottommost", {"force", "force-optimized", "skip"}),
         flag("exclusive"), flag("change-level"), to_level, flag("collect-blobs")},
        background,
        "CompactRange, both ends included"},
       compact_range,
       {6, Feature::compaction},
       {},
       Jobs::run_deferred_events},
      {{"compact-files",
        {},
        {family, level, skip, number_field("count", 1, 6), number_field("down", 0, 6),
         flag("small-files"), during_any_job()},
        background,
        "CompactFiles, from the first level at or below `level` that has any"},
       compact_files,
       {6, Feature::compaction},
       {},
       Jobs::run_deferred_events},
      {{"suggest-compaction", {}, {family, from, to}, background, "SuggestCompactRange"},
       suggest_compaction,
       {1, Feature::compaction}},
      {{"promote-level0", {}, {family, to_level, during_any_job()}, background, "PromoteL0"},
       promote_level0,
       {1, Feature::compaction}},
      {{"forget-history",
        {},
        {family, during_any_job()},
        request,
        "IncreaseFullHistoryTsLow, up to the oldest snapshot"},
       forget_history,
       {6, Feature::history}},
      {{"drop-files",
        {from, to},
        {family, flag("inclusive"), during_any_job()},
        request,
        "a synced range delete, then DeleteFilesInRange"},
       drop_files_in_range,
       {2, Feature::dropping}},
      {{"drop-file",
        {},
        {family, level, skip, during_any_job()},
        request,
        "a synced range delete over one table, then DeleteFile"},
       drop_file,
       {1, Feature::dropping}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
