// The releases on which a finding says that its trace fails.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace reclaimsim {

// From `# On 9.10.0: fails`, `# On 9.10.0: passes` or `# Release: v2.1.7`. True if it fails there.
std::optional<std::pair<std::string, bool>> release_result_in(std::string_view line);

// Whether the release that ends `system` is this one or a later one. False if either is no release.
bool is_at_least(std::string_view system, std::string_view release);

// The earliest of them, if all are later than the release that ends `system`.
std::optional<std::string> first_if_all_later(std::span<const std::string> releases,
                                              std::string_view system);

}  // namespace reclaimsim
