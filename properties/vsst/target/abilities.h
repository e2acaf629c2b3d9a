// The words by which a target says what it can do. docs/key-value-adapters.md explains them.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim::vsst {

// Promises, which make checks stricter.
inline constexpr std::string_view kWritesThrough = "writes-through";
inline constexpr std::string_view kDeletesPromptly = "deletes-promptly";
inline constexpr std::string_view kDropsDeletes = "drops-deletes";

inline constexpr std::string_view kCompactsByLevel = "levels";
inline constexpr std::string_view kOpensRemains = "open-remains";

// These a target has unless it says that it `lacks` them.
inline constexpr std::string_view kRangeDeletes = "delete-range";
inline constexpr std::string_view kBatches = "batch";
inline constexpr std::string_view kFlushes = "flush";
inline constexpr std::string_view kReadsBackward = "backward";
inline constexpr std::string_view kNewBounds = "bounds";
inline constexpr std::array kUsualAbilities = {kRangeDeletes, kBatches, kFlushes, kReadsBackward,
                                               kNewBounds};

inline constexpr std::array<std::string_view, 7> kFaultAbilities = {
    "kill", "power-loss", "io-error", "disk-full", "read-error", "sync-error", "reorder"};

// The ability to step a service.
inline std::string stepping(std::string_view service) { return "step " + std::string(service); }

// All that an adapter may say in `can`, but for `set:NAME`.
std::vector<std::string> ability_words();

}  // namespace reclaimsim::vsst
