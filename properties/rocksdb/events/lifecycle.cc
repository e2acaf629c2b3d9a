// Opening again, options and time.
#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/arguments.h"
#include "properties/rocksdb/explain/situations.h"
#include "properties/rocksdb/target/files.h"
#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/scripted_options.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::vector<std::string> knobs_that_change(Knob::Change how) {
  std::vector<std::string> names;
  for (const Knob& each : knobs()) {
    if (each.change >= how) names.emplace_back(each.name);
  }
  return names;
}

std::string reopen_database(Rig& rig, const Event& event) {
  const bool any_prepared = !rig.latest().prepared.empty();
  if (any_prepared && rig.config.writes_before_commit()) {
    return refused("such a database cannot close while a transaction is prepared");
  }
  note_before_close(rig);
  // A timestamp, unlike a snapshot, outlasts a clean close.
  ByName<HeldSnapshot> timestamps =
      rig.config.has_timestamps() ? rig.snapshots : ByName<HeldSnapshot>();
  const std::size_t strikes = rig.disk.strikes().size();
  const Ending ending = rig.judge("Close", rig.close_primary());
  check_nothing_is_open(rig);
  // Closing writes out the WAL's buffer, or without a WAL the memtables, but hides errors in that.
  if (ending.done() && !rig.disk.struck()) {
    rig.config.logs() ? rig.history.acknowledge() : rig.history.sync();
  }
  Config::Names suspended;
  for (const std::string& name : knobs_that_change(Knob::Change::on_reopen)) {
    if (event.option("without") == name || event.option("without") == "all") suspended.insert(name);
  }
  const bool changes = suspended != rig.config.suspended();
  rig.config.suspend(std::move(suspended));
  if (changes) script_options(rig.script, rig.config, rig.disk);
  open_and_check(rig, "a clean close");
  if (rig.disk.strikes().size() == strikes) rig.snapshots = std::move(timestamps);
  return ending.reply;
}

std::string set_option(Rig& rig, const Event& event) {
  const Knob& turned = knob(event.arguments[0]);
  const std::string_view word = word_to_set(rig.config.of(family_of(event)), event);
  rig.script.call("db->SetOptions({}, {{{}, {}}})", rig.primary->family(family_of(event)),
                  turned.option_name(), turned.text_of(word));
  const Status status =
      rig.db().SetOptions(rig.primary->family(family_of(event)),
                          {{std::string(turned.option_name()), std::string(turned.text_of(word))}});
  return rig.judge("SetOptions", status, Refusal::is_allowed).reply;
}

std::string disable_deletions(Rig& rig, const Event&) {
  ++rig.deletions_disabled;
  rig.script.call("db->DisableFileDeletions()");
  return rig.judge("DisableFileDeletions", rig.db().DisableFileDeletions()).reply;
}

std::string enable_deletions(Rig& rig, const Event&) {
  if (rig.deletions_disabled == 0) return refused("they are enabled");
  --rig.deletions_disabled;
  rig.script.call("enable_deletions(*db.get())");
  return rig.judge("EnableFileDeletions", enable_file_deletions(rig.db())).reply;
}

std::string advance_time(Rig& rig, const Event& event) {
  constexpr std::uint64_t kHour = 3'600'000'000;
  rig.script.line("env->advance_hours({});", event.number("hours", 3));
  rig.disk.advance_clock(event.number("hours", 3) * kHour);
  return "ok";
}

}  // namespace

std::vector<Operation> lifecycle_operations() {
  std::vector<std::string> suspendable = knobs_that_change(Knob::Change::on_reopen);
  suspendable.emplace_back("all");
  const Field live = choice_field("option", knobs_that_change(Knob::Change::live));
  const std::vector<Field> anywhere = {family_field(), during_any_job()};
  using enum EventSpec::Role;
  return {
      {{"reopen",
        {},
        {choice_field("without", suspendable)},
        fault,
        "close and open, with the header's settings but for `without`, which gets its default"},
       reopen_database,
       {4, Feature::options}},
      {{"unset-option", {live}, anywhere, request, "SetOptions, to the option's default"},
       set_option,
       {2, Feature::options}},
      {{"set-option",
        {live},
        {family_field(), flag("other"), during_any_job()},
        request,
        "SetOptions, to the header's value, or with `other` to a third"},
       set_option,
       {2, Feature::options}},
      {{"disable-deletions", {}, {during_any_job()}, request, "DisableFileDeletions"},
       disable_deletions,
       {1, Feature::dropping}},
      {{"enable-deletions", {}, {during_any_job()}, request, "undo one disable-deletions"},
       enable_deletions,
       {2, Feature::dropping}},
      {{"advance",
        {},
        {number_field("hours", 0, 1000)},
        request,
        "move the clock; 3 hours by default"},
       advance_time,
       {1, Feature::core, kit::kVital}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
