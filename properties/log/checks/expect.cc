// expect: a scenario's own claim about how much the log holds.
#include <fmt/core.h>

#include "properties/log/checks/checks.h"

namespace reclaimsim::log {

Check check_count(target::Counted what, std::uint64_t expected, std::uint64_t actual) {
  if (actual == expected) return std::nullopt;
  return Violation{"expect", fmt::format("expected {} {}, and there are {}", expected,
                                         target::kCountedNames[raw(what)], actual)};
}

}  // namespace reclaimsim::log
