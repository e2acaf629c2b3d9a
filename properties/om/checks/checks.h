// The checks that need only a target's answers. One that it cannot answer is not made.
#pragma once

#include <string_view>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

// At any moment.
void check_quota(Rig& rig, std::string_view name);
void check_quota(Rig& rig);
void check_quota_now(Rig& rig);
void check_chain(Rig& rig);

// Starts the target again, as often as it takes, and checks what it has.
void restart_and_check(Rig& rig);

// When an expiry service has just found nothing to do.
void check_nothing_left_to_expire(Rig& rig, Service service);

// When all background work is done.
void check_no_leak(Rig& rig);
void check_exclusive_sizes(Rig& rig);

// settles.cc
void flush_all(Rig& rig);
// One step, with the checks that are due after it.
Step take_step(Rig& rig, Service service);
// Steps until one is `last`, the service must wait, or its pass ends. Returns the last step, as
// `changed` if any was.
Step step_until(Rig& rig, Service service, std::string_view last);
void settle_and_check(Rig& rig);

}  // namespace reclaimsim::om
