#include "properties/log/explain/history.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "properties/log/explain/words.h"

namespace reclaimsim::log {

void History::begin_event(EventNumber number, std::string text) {
  now_ = number;
  event_texts_[number] = std::move(text);
}

void History::add(Line line) {
  line.event = now_;
  lines_.push_back(std::move(line));
}

std::string History::name_of(EventNumber event) const {
  if (event == EventNumber{}) return "the start";
  return fmt::format("event {} (`{}`)", target::raw(event), event_texts_.at(event));
}

std::vector<std::string> History::story_of(target::Version version) const {
  std::vector<const Line*> chosen;
  std::set<Place> homes;
  for (const Line& line : lines_) {
    const bool about_it = std::ranges::count(line.about, version) > 0;
    if (about_it) homes.insert({line.place, Place{}});
    if (about_it || (line.about.empty() && homes.contains(line.place))) chosen.push_back(&line);
  }
  return told(chosen);
}

std::vector<std::string> History::story_of(Place place) const {
  std::vector<const Line*> chosen;
  for (const Line& line : lines_) {
    const bool in_every_story = line.about.empty() && line.place == Place{};
    if (line.place == place || (in_every_story && !chosen.empty())) chosen.push_back(&line);
  }
  return told(chosen);
}

std::vector<std::string> History::last_lines(std::size_t count) const {
  std::vector<const Line*> chosen;
  for (std::size_t index = lines_.size() - std::min(count, lines_.size()); index < lines_.size();
       ++index) {
    chosen.push_back(&lines_[index]);
  }
  return told(chosen);
}

std::vector<std::string> History::told(const std::vector<const Line*>& lines) const {
  std::vector<std::string> story;
  story.reserve(lines.size());
  std::optional<EventNumber> last;
  for (const Line* line : lines) {
    const bool same_event = std::exchange(last, line->event) == line->event;
    story.push_back(same_event
                        ? fmt::format("Then {}.", line->clause)
                        : fmt::format("{}: {}.", capitalized(name_of(line->event)), line->clause));
  }
  return story;
}

}  // namespace reclaimsim::log
