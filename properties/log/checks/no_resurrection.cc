// no-resurrection: no object that was deleted or overwritten comes back in a recovery.
#include <fmt/core.h>

#include "properties/log/checks/checks.h"
#include "properties/log/explain/words.h"

namespace reclaimsim::log {

Check check_nothing_returned(const model::Store& store, const model::Objects& recovered) {
  for (const auto& [key, object] : recovered) {
    const auto current = store.objects().find(key);
    const bool deleted = current == store.objects().end();
    if (!deleted && object.version >= current->second.version) continue;
    const target::Version version{object.version};
    return Violation{"no-resurrection",
                     fmt::format("{} was {}, and is back after recovery", describe(key, version),
                                 deleted ? "deleted" : "overwritten"),
                     version};
  }
  return std::nullopt;
}

}  // namespace reclaimsim::log
