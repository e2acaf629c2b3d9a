// Stated in docs/trace-format.md. They may grow, and never shrink.
#pragma once

#include <cstddef>

namespace reclaimsim {

constexpr std::size_t kTraceFormat = 1;
constexpr std::size_t kMostFileBytes = std::size_t{64} << 20U;
constexpr std::size_t kMostEvents = 1'000'000;
constexpr std::size_t kMostSettings = 100'000;  // that differ
constexpr std::size_t kMostLineBytes = std::size_t{1} << 20U;
constexpr std::size_t kMostNameBytes = std::size_t{64} << 10U;

}  // namespace reclaimsim
