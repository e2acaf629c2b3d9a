// The background services, and what one step of any of them reports.
#pragma once

#include <cstdint>
#include <string_view>

namespace reclaimsim::om::impl {

enum class Service : std::uint8_t {
  key_gc,
  deep_clean,
  dir_gc,
  snapshot_gc,
  compaction,
  open_key_gc,
  upload_gc,
};

struct Step {
  enum class State : std::uint8_t { idle, blocked, more, done };
  std::string_view did;  // for people; nothing is decided by it
  State state = State::idle;
};

constexpr Step kIdle{"idle", Step::State::idle};
constexpr Step kBlocked{"blocked", Step::State::blocked};
constexpr Step pass_goes_on(std::string_view did) { return {did, Step::State::more}; }
constexpr Step pass_ends(std::string_view did) { return {did, Step::State::done}; }

}  // namespace reclaimsim::om::impl
