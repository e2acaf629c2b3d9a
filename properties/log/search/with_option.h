#pragma once

#include <cstdint>
#include <string>

#include "reclaimsim/event.h"

namespace reclaimsim::log {

// Leaves out an option that has its default value, zero.
inline Event with_option(Event event, const char* name, std::uint64_t value) {
  if (value != 0) event.options[name] = std::to_string(value);
  return event;
}

}  // namespace reclaimsim::log
