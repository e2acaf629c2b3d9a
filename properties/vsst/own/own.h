// Our own store as the subject's target.
#pragma once

#include "reclaimsim/subject.h"

namespace reclaimsim::vsst {

// Gives the subject its worlds, its planted bugs and the probes inside the store.
void put_on_own_store(Subject& subject);

}  // namespace reclaimsim::vsst
