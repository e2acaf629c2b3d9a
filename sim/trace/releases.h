// The releases on which a finding says that its trace fails.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace reclaimsim {

// From `# On 9.10.0: fails` or `# Release: v2.1.7`.
std::optional<std::string> failing_release_in(std::string_view line);

// The earliest of them, if all are later than the release that ends `system`.
std::optional<std::string> first_if_all_later(std::span<const std::string> releases,
                                              std::string_view system);

}  // namespace reclaimsim
