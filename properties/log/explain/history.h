// The story of an object is the sentences about it, and those about a place from the time that the
// object or its tombstone was written there.
#pragma once

#include "properties/log/target/values.h"
#include "reclaimsim/kit/history.h"

namespace reclaimsim::log {

using kit::EventNumber;
enum class Place : std::uint64_t {};  // a target's own handle, such as a segment

struct About {
  std::vector<target::Version> versions = {};  // if empty, it is about the place
  Place place = {};                            // if there is none either, it is in every story
};
using History = kit::History<About>;

std::vector<std::string> story_of(const History& history, target::Version version);
std::vector<std::string> story_of(const History& history, Place place);

}  // namespace reclaimsim::log
