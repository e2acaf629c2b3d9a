#include "properties/om/own/subject.h"

#include "properties/om/own/abilities.h"
#include "properties/om/own/own_target.h"
#include "properties/om/own/probes.h"
#include "properties/om/search/scopes.h"
#include "properties/om/world/world.h"

namespace reclaimsim::om {

std::unique_ptr<Target> open_own_target(const Setup& setup, Recorder* recorder) {
  return std::make_unique<OwnTarget>(setup, recorder);
}

Subject own_subject() {
  Subject made = subject_for(std::make_shared<const Abilities>(own_abilities()));
  made.scopes = scopes();
  offer_memory_store(made, {{"compaction", "off"}});
  made.open = [](const Setup& setup, Recorder& recorder) {
    return open_world(setup, open_own_target(setup, &recorder), recorder);
  };
  made.probes.insert(made.probes.begin(), seen::kOwn.begin(), seen::kOwn.end());
  made.probes.insert(made.probes.begin(), impl::probe::kAll.begin(), impl::probe::kAll.end());
  for (const impl::BugInfo& bug : impl::planted_bugs()) {
    made.bugs.push_back({std::string(bug.name), std::string(bug.summary), std::string(bug.origin)});
  }
  return made;
}

}  // namespace reclaimsim::om
