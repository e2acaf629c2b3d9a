#include "properties/log/explain/reporter.h"

#include "properties/log/explain/words.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::log {

void Reporter::begin_event(const Event& event) {
  if (narrating()) history_.begin_event(EventNumber{recorder_.event_number()}, print_event(event));
}

void Reporter::note(const std::string& clause) { recorder_.note(capitalized(clause) + '.'); }

bool Reporter::report(const Check& check) {
  if (!check) return true;
  if (!recorder_.failed()) {
    damaged_ = check->damaged;
    recorder_.fail({check->property, check->message, story_of(*check)});
  }
  return false;
}

std::vector<std::string> Reporter::story_of(const Violation& violation) const {
  if (!narrating()) return {};
  if (violation.damaged != target::Version{}) {
    std::vector<std::string> story = history_.story_of(violation.damaged);
    const std::string cause = diagnosis_ ? diagnosis_(violation.damaged) : "";
    if (!cause.empty()) story.push_back("Cause: " + cause + '.');
    return story;
  }
  if (violation.place != Place{}) return history_.story_of(violation.place);
  constexpr std::size_t kLastLines = 12;
  return history_.last_lines(violation.ends_history ? kLastLines : 0);
}

}  // namespace reclaimsim::log
