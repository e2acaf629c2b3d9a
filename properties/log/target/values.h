// What a target is asked and what it answers, as plain values.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "model/log/store.h"

namespace reclaimsim::log::target {

enum class BackupId : std::uint32_t {};
enum class Version : std::uint64_t {};  // of an object; zero stands for no object

enum class Service { cleaner, compactor, marker, repair, sweeper };
inline constexpr auto kServiceNames =
    std::to_array<std::string_view>({"cleaner", "compactor", "marker", "repair", "sweeper"});

enum class CleanerStep { choose, relocate, replicate, commit, free };
inline constexpr auto kCleanerStepNames =
    std::to_array<std::string_view>({"choose", "relocate", "replicate", "commit", "free"});

// What `expect` counts.
enum class Counted { objects, tombstones, marks, segments, replicas };
inline constexpr auto kCountedNames =
    std::to_array<std::string_view>({"objects", "tombstones", "marks", "segments", "replicas"});

template <typename Enum>
constexpr auto raw(Enum value) {
  return static_cast<std::underlying_type_t<Enum>>(value);
}

struct Answer {
  std::optional<model::Reply> reply = model::Reply::ok;  // none for an error that clients never get
  std::string text = {};                                 // in the target's own words
  Version version = {};                                  // of a put
};

struct Step {
  bool worked = false;
  CleanerStep cleaner_next = CleanerStep::choose;  // `choose` between passes
  std::vector<model::Key> moved = {};              // whose objects may be in a new place
};

// Why a target needs a recovery.
struct Stop {
  bool by_disk_fault = false;
  bool killed = false;  // and not merely told of an error, after which answers still count
  bool in_cleaning = false;
  Answer answer = {};  // what the master gave up with, if it did
};

// How many pieces of work there may be to pick from. Only the search reads these.
struct Hints {
  bool head_is_empty = true;
  CleanerStep cleaner_next = CleanerStep::choose;
  std::size_t segments = 0;
  std::size_t closed_segments = 0;
  std::size_t segments_with_queued_marks = 0;
};

}  // namespace reclaimsim::log::target
