// Under `--store both`, what becomes of a failure on the twin.
#pragma once

#include "sim/search/job.h"

namespace reclaimsim {

bool is_on_twin(const Trace& trace);
Trace on_real_store(Trace trace);

// The real store has the last word on a failure of the twin. If it holds, the twin is at fault.
Result confirmed(Result on_twin, Result replayed);

}  // namespace reclaimsim
