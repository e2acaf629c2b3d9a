#include "properties/om/search/trial.h"

#include <exception>
#include <utility>

#include "properties/om/checks/checks.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {

template <typename Attempt>
bool Trial::matters(const Attempt& does_something) {
  if (!original_.config->bounds.shortcuts) return true;
  if (!copy_) {
    Recorder& recorder = *this;
    std::unique_ptr<Target> target = original_.target->clone(recorder);
    if (!target) return true;
    copy_ = std::make_unique<Rig>(original_, std::move(target), recorder);
    failed_ = false;
  }
  bool spoilt = true;
  try {
    spoilt = does_something(*copy_) || failed_;
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the search will meet it again
  }
  if (spoilt) copy_.reset();
  return spoilt;
}

bool Trial::flush_matters() {
  return matters([](Rig& rig) { return rig.ask(request::Flush{}).count > 0; });
}

bool Trial::step_matters(Service service) {
  return matters([&](Rig& rig) {
    const Step step = take_step(rig, service);
    return step.state != Step::State::idle || step.changed;
  });
}

bool Trial::read_matters(const Event& read) {
  return matters([&](Rig& rig) {
    apply_event(rig, read);
    return false;
  });
}

}  // namespace reclaimsim::om
