#include "properties/log/subject.h"

#include "properties/log/events/operation.h"
#include "properties/log/own/own.h"
#include "properties/log/search/scopes.h"
#include "properties/log/state/settings.h"
#include "properties/log/world/world.h"

namespace reclaimsim::log {

Subject subject() {
  Subject log{.name = "log",
              .summary = "a segmented log with replicas, two cleaners and five tombstone schemes",
              .events = operations().specs(),
              .settings = kit::specs_of(settings()),
              .probes = own_probes(),
              .bugs = own_bugs(),
              .scopes = explore_scopes(),
              .events_per_seed = 150,
              .open = [](const Setup& setup,
                         Recorder& recorder) { return open_world(setup, recorder, open_own); },
              .draw_settings = [](std::string_view,
                                  Choices& swarm) { return kit::draw_values(settings(), swarm); },
              .stand_ins =
                  [](const Event& event) {
                    return event.word == "settle" ? only_a_crash(event)
                                                  : operations().stand_ins(event);
                  }};
  log.probes.insert(log.probes.end(), kEventProbes.begin(), kEventProbes.end());
  return log;
}

}  // namespace reclaimsim::log
