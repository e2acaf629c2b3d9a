// The words by which a target says what it can do. docs/pebble.md explains them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim::vsst {

// Promises, which make checks stricter.
inline constexpr std::string_view kWritesThrough = "writes-through";
inline constexpr std::string_view kDeletesPromptly = "deletes-promptly";
inline constexpr std::string_view kDropsDeletes = "drops-deletes";

inline constexpr std::string_view kCompactsByLevel = "levels";

// All that an adapter may say, but for `set:NAME`.
std::vector<std::string> ability_words();

}  // namespace reclaimsim::vsst
