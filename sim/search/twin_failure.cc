#include "sim/search/twin_failure.h"

#include <fmt/core.h>

#include "sim/search/stores.h"

namespace reclaimsim {

bool is_on_twin(const Trace& trace) { return trace.settings.contains(kStoreSetting); }

Trace on_real_store(Trace trace) {
  trace.settings.erase(kStoreSetting);
  return trace;
}

Result confirmed(Result on_twin, Result replayed) {
  if (replayed.failure || !replayed.harness_error.empty()) {
    replayed.totals = std::move(on_twin.totals);
    return replayed;
  }
  on_twin.harness_error = fmt::format(
      "{} fails on the store {}, and holds on the real one: {}", on_twin.failure->property,
      on_twin.trace.settings.at(kStoreSetting), on_twin.failure->message);
  on_twin.failure.reset();
  return on_twin;
}

}  // namespace reclaimsim
