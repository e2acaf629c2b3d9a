#include "properties/log/explain/history.h"

#include <algorithm>
#include <set>

namespace reclaimsim::log {

std::vector<std::string> story_of(const History& history, target::Version version) {
  return history.story([version, homes = std::set<Place>()](const About& about) mutable {
    const bool names_it = std::ranges::count(about.versions, version) > 0;
    if (names_it) homes.insert({about.place, Place{}});
    return names_it || (about.versions.empty() && homes.contains(about.place));
  });
}

std::vector<std::string> story_of(const History& history, Place place) {
  return history.story([place, has_begun = false](const About& about) mutable {
    has_begun = has_begun || about.place == place;
    return about.place == place || (has_begun && about.versions.empty() && about.place == Place{});
  });
}

}  // namespace reclaimsim::log
