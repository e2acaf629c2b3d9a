#include "properties/log/explain/reporter.h"

#include "properties/log/explain/words.h"

namespace reclaimsim::log {

void Reporter::note(const std::string& clause) { recorder_.note(capitalized(clause) + '.'); }

bool Reporter::report(const Check& check) {
  if (!check) return true;
  if (!recorder_.failed()) {
    damaged_ = check->damaged;
    recorder_.fail({check->property, check->message, story_for(*check)});
  }
  return false;
}

std::vector<std::string> Reporter::story_for(const Violation& violation) const {
  if (!narrating()) return {};
  if (violation.damaged != target::Version{}) {
    std::vector<std::string> story = story_of(history_, violation.damaged);
    const std::string cause = diagnosis_ ? diagnosis_(violation.damaged) : "";
    if (!cause.empty()) story.push_back("Cause: " + cause + '.');
    return story;
  }
  if (violation.place != Place{}) return story_of(history_, violation.place);
  constexpr std::size_t kLastLines = 12;
  return history_.story([](const About&) { return true; }, violation.ends_history ? kLastLines : 0);
}

}  // namespace reclaimsim::log
