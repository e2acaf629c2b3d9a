#include "properties/log/search/scopes.h"

#include <algorithm>
#include <string>

#include "properties/log/events/drawer.h"

namespace reclaimsim::log {
namespace {

void add_requests(const State& state, const target::Hints& hints, std::vector<Event>& events) {
  for (std::uint64_t index = 0; index < state.budget.keys && state.budget.writes > 0; ++index) {
    const std::string name(1, static_cast<char>('a' + index));
    events.push_back({"put", {name}});
    if (state.store.objects().contains({0, name})) events.push_back({"delete", {name}});
  }
  if (state.budget.rolls > 0 && !hints.head_is_empty) events.push_back({"roll"});
}

// Some of these find nothing to do, which only leads back to the same state.
void add_steps(const target::Hints& hints, bool some_backup_down, std::vector<Event>& events) {
  const auto offer = [&](const char* service, std::size_t picks) {
    for (std::size_t pick = 0; pick < picks; ++pick) {
      events.push_back(with_option({"step", {service}}, "pick", pick));
    }
  };
  offer("cleaner", hints.cleaner_next == target::CleanerStep::choose ? hints.closed_segments : 1);
  offer("compactor", hints.closed_segments);
  offer("marker", std::max<std::size_t>(hints.segments_with_queued_marks, 1));
  offer("repair", some_backup_down ? hints.segments : 0);
  offer("sweeper", 1);
}

void add_crashes(const Budget& budget, std::vector<Event>& events) {
  events.push_back({"crash", {"power-loss"}});
  for (std::uint64_t after = 0; after < budget.operations; ++after) {
    for (const char* kind : {"kill", "power-loss"}) {
      events.push_back(with_option({"fault", {kind}}, "after", after));
    }
  }
}

Scope make_scope(const char* name, const char* summary, std::string_view settings) {
  Scope scope{name, summary};
  while (!settings.empty()) {
    const std::string_view setting = settings.substr(0, settings.find(' '));
    const std::size_t equals = setting.find('=');
    scope.settings.emplace(setting.substr(0, equals), setting.substr(equals + 1));
    settings.remove_prefix(std::min(setting.size() + 1, settings.size()));
  }
  return scope;
}

}  // namespace

std::vector<Scope> explore_scopes() {
  return {
      make_scope("plain", "plain tombstones: 2 keys, 3 writes, 2 rolls, both cleaners, a crash",
                 "tombstones=plain"),
      make_scope("conjoined", "the same with conjoined tombstones", "tombstones=conjoined"),
      make_scope("four-field", "the same with four-field tombstones", "tombstones=four-field"),
      make_scope("bit-vector", "the same with bit vectors", "tombstones=bit-vector"),
      make_scope("outage", "bit vectors: 1 key, 2 writes, 1 roll, 1 of 3 backups down, a crash",
                 "tombstones=bit-vector explore-keys=1 explore-writes=2 explore-rolls=1 "
                 "explore-outages=1"),
      make_scope("two-outages", "the same with 2 backups, 1 replica and 2 outages",
                 "tombstones=bit-vector explore-keys=1 explore-writes=2 explore-rolls=1 "
                 "explore-outages=2 backups=2 replicas=1"),
      make_scope("faults", "bit vectors: 1 key, 3 writes, 1 roll, a crash at any file operation",
                 "tombstones=bit-vector explore-keys=1 explore-rolls=1 explore-operations=20"),
      make_scope("tombstone-log", "a tombstone log: 1 key, 3 writes, 1 roll, a crash",
                 "tombstones=tombstone-log explore-keys=1 explore-rolls=1"),
      make_scope("outside-log", "as two-outages, with segment versions kept outside the log",
                 "tombstones=bit-vector segment-versions=outside-log explore-keys=1 "
                 "explore-writes=2 explore-rolls=1 explore-outages=2 backups=2 replicas=1"),
  };
}

std::vector<Event> enabled_events(const State& state, const target::Target& target) {
  const std::size_t backups = state.store.limits().backups;
  std::vector<Event> events;
  if (target.has_master()) {
    if (state.budget.crashes == 0) return events;
    const target::Hints hints = target.hints();
    add_requests(state, hints, events);
    add_steps(hints, target.backups_up() < backups, events);
    if (!target.disk_fault_armed()) add_crashes(state.budget, events);
  }
  for (std::uint32_t backup = 0; backup < backups; ++backup) {
    if (!target.is_up(target::BackupId{backup})) {
      events.push_back({"backup-up", {std::to_string(backup)}});
    } else if (state.budget.outages > 0) {
      events.push_back({"backup-down", {std::to_string(backup)}});
    }
  }
  return events;
}

}  // namespace reclaimsim::log
