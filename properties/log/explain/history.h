// Everything that happened, event by event. The story of an object is the lines about it, and those
// about a place from the time that the object or its tombstone was written there.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "properties/log/target/values.h"

namespace reclaimsim::log {

enum class EventNumber : std::uint64_t {};  // from 1; zero while the world opens
enum class Place : std::uint64_t {};        // a target's own handle, such as a segment

class History {
 public:
  struct Line {
    std::string clause;                       // no capital and no full stop
    std::vector<target::Version> about = {};  // if empty, it is about the place
    Place place = {};                         // if there is none either, it is in every story
    EventNumber event = {};                   // add() sets it
  };

  void begin_event(EventNumber number, std::string text);
  void add(Line line);

  [[nodiscard]] EventNumber now() const { return now_; }
  // As in: event 3 (`put k`)
  [[nodiscard]] std::string name_of(EventNumber event) const;

  [[nodiscard]] std::vector<std::string> story_of(target::Version version) const;
  [[nodiscard]] std::vector<std::string> story_of(Place place) const;
  [[nodiscard]] std::vector<std::string> last_lines(std::size_t count) const;

 private:
  [[nodiscard]] std::vector<std::string> told(const std::vector<const Line*>& lines) const;

  EventNumber now_ = {};
  std::map<EventNumber, std::string> event_texts_;
  std::vector<Line> lines_;
};

}  // namespace reclaimsim::log
