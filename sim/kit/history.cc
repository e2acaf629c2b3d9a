#include "reclaimsim/kit/history.h"

#include <algorithm>
#include <utility>

#include "reclaimsim/trace.h"

namespace reclaimsim::kit {

void EventLog::begin(const Recorder& recorder, const Event& event) {
  if (!kept_) return;
  // A recorder need not count events.
  now_ = EventNumber{std::max<std::uint64_t>(recorder.event_number(), events_.size() + 1)};
  events_[now_] = print_event(event);
}

std::string EventLog::cite(EventNumber event) const {
  if (event == EventNumber{}) return "the start";
  const std::string name = "event " + std::to_string(static_cast<std::uint64_t>(event));
  return events_.contains(event) ? name + " (`" + events_.at(event) + "`)" : name;
}

std::vector<std::string> EventLog::tell(std::span<const Sentence* const> sentences,
                                        std::size_t most) const {
  std::vector<std::string> story;
  std::optional<EventNumber> last;
  for (const Sentence* sentence : sentences.last(std::min(most, sentences.size()))) {
    const bool follows = std::exchange(last, sentence->event) == sentence->event;
    std::string lead = cite(sentence->event);
    if (sentence->is_deed) {
      lead[0] = static_cast<char>(std::toupper(lead[0]));
    } else if (follows) {
      lead = "Then";
    } else {
      lead.insert(0, sentence->event == EventNumber{} ? "At " : "In ").push_back(',');
    }
    story.push_back(lead + ' ' + sentence->words + '.');
  }
  return story;
}

}  // namespace reclaimsim::kit
