// A subject whose events are the mishaps themselves, so that one trace can hold several bugs.
#pragma once

#include "reclaimsim/subject.h"

namespace reclaimsim::toy {

// Its generator draws `noise`, `check` and two bugs of the property `intact`: `dent`, which is
// common, and a `scratch` in the mode `risky`.
Subject mishaps_subject();

// Sends each event's argument to an adapter, and fails if the answer says so.
Subject relay_subject();

}  // namespace reclaimsim::toy
