// settles: once faults stop, background work ends.
#include <fmt/core.h>

#include "properties/log/checks/checks.h"

namespace reclaimsim::log {

Check check_settles(const std::function<std::optional<target::Service>()>& step,
                    std::uint64_t most_steps) {
  for (std::uint64_t steps = 0;; ++steps) {
    const std::optional<target::Service> busy = step();
    if (!busy) return std::nullopt;
    if (steps == most_steps) {
      return Violation{.property = "settles",
                       .message = fmt::format("the {} service still has work after {} steps",
                                              target::kServiceNames[raw(*busy)], most_steps),
                       .ends_history = true};
    }
    Recorder::progress();
  }
}

}  // namespace reclaimsim::log
