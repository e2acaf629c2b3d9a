// Which passes under way have left no trace outside their own service.
//
// Take the steps of such a pass out of a run, and the rest of the run goes just as before. A crash
// forgets the pass, and a read does not see it, so either does what it does in that shorter run.
// This is the partial-order reduction of `explore`, which has been through the shorter run first.
#pragma once

#include <algorithm>
#include <array>

#include "properties/om/target/service.h"

namespace reclaimsim::om {

class Passes {
 public:
  void follow(Service service, const Step& step, bool freed_blocks) {
    if (step.state != Step::State::idle) notice_locks_of_others(service);
    Pass& pass = passes_.at(ordinal(service));
    if (step.state == Step::State::idle || step.state == Step::State::done) {
      pass = Pass::none;
    } else if (step.changed || freed_blocks) {
      pass = Pass::noticed;
    } else if (pass == Pass::none) {
      pass = Pass::traceless;
    }
  }

  [[nodiscard]] bool any_is_traceless() const {
    return std::ranges::find(passes_, Pass::traceless) != passes_.end();
  }

 private:
  enum class Pass : std::uint8_t { none, traceless, noticed };

  static bool shares_locks(Service service) {
    return reclaims_keys(service) || service == Service::dir_gc;
  }

  // A service that meets a lock may do something else than it would have.
  void notice_locks_of_others(Service stepped) {
    for (const Service other : kServices) {
      Pass& pass = passes_.at(ordinal(other));
      if (other != stepped && pass == Pass::traceless &&
          !(shares_locks(other) && shares_locks(stepped))) {
        pass = Pass::noticed;
      }
    }
  }

  std::array<Pass, kServices.size()> passes_ = {};
};

}  // namespace reclaimsim::om
