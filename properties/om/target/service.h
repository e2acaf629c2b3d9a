// The background services, and their steps.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace reclaimsim::om {

template <typename Id>
constexpr std::uint64_t ordinal(Id id) {
  return static_cast<std::uint64_t>(id);
}

enum class Service : std::uint8_t {
  key_gc,
  deep_clean,
  dir_gc,
  snapshot_gc,
  compaction,
  open_key_gc,
  upload_gc,
};

inline constexpr std::array kServices = {
    Service::key_gc,     Service::deep_clean,  Service::dir_gc,   Service::snapshot_gc,
    Service::compaction, Service::open_key_gc, Service::upload_gc};

std::string_view word_of(Service service);
std::optional<Service> service_named(std::string_view word);

// The steps that `until=` can name, in order.
std::span<const std::string_view> steps_of(Service service);

constexpr bool reclaims_keys(Service service) {
  return service == Service::key_gc || service == Service::deep_clean;
}
constexpr bool expires(Service service) {
  return service == Service::open_key_gc || service == Service::upload_gc;
}

struct Step {
  enum class State : std::uint8_t { idle, blocked, more, done };
  std::string did = {};
  State state = State::idle;
  bool changed = false;  // it wrote or freed something
};

// The gaps in a pass of key reclamation: one after each of its first steps.
inline constexpr std::array<std::string_view, 6> kWindows = {"capture..list",    "list..filter",
                                                             "filter..validate", "validate..free",
                                                             "free..submit",     "submit..apply"};

}  // namespace reclaimsim::om
