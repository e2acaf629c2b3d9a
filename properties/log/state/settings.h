// The subject's settings.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "model/log/store.h"
#include "reclaimsim/kit/settings.h"

namespace reclaimsim::log {

inline constexpr std::uint64_t kMostBackups = 8;
inline constexpr std::uint64_t kMostSimulatedSegmentBytes = 65536;

inline constexpr auto kSchemeNames = std::to_array<std::string_view>(
    {"plain", "conjoined", "four-field", "bit-vector", "tombstone-log"});

std::vector<kit::Setting> settings();
model::Limits limits_from(const Setup& setup);

// Both for an enum whose values are in the order of `names`.
template <typename Names>
Field choice_among(const char* field, const Names& names) {
  return choice_field(field, {names.begin(), names.end()});
}
template <typename Enum, typename Names>
Enum named(const Names& names, std::string_view name) {
  return static_cast<Enum>(std::find(names.begin(), names.end(), name) - names.begin());
}

}  // namespace reclaimsim::log
