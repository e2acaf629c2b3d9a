#include "sim/search/cause.h"

#include <set>
#include <sstream>
#include <vector>

#include "sim/search/executor.h"
#include "sim/trace/text.h"
#include "sim/trace/trigger.h"

namespace reclaimsim {

bool may_have_other_causes(const Failure& failure, const Trace& trace) {
  return failure.property != kNoAbort && trace.bug.empty();
}

std::string wording_of(const Failure& failure, const Trace& trace) {
  constexpr std::size_t kMostWords = 30;
  // Shorter ones are as often names as words.
  constexpr std::size_t kLeastLetters = 3;
  std::set<std::string_view> names;
  for (const Event& event : trace.events) {
    names.insert(event.arguments.begin(), event.arguments.end());
  }
  std::vector<std::string> words;
  std::istringstream message(failure.message);
  for (std::string word; words.size() < kMostWords && message >> word;) {
    word.erase(word.find_last_not_of(",.:;") + 1);
    if (word.size() >= kLeastLetters && !names.contains(word) &&
        word.find_first_of("0123456789/=\"'`\\") == std::string::npos) {
      words.push_back(word);
    }
  }
  return joined(words, " ");
}

std::string cause_of(const Subject& subject, const Failure& failure, const Trace& shrunk) {
  std::set<std::string> needs;
  for (const Trigger& trigger : evident_triggers(subject, shrunk)) {
    for (const Event& event : trigger.events) needs.insert(print_event(event));
    for (const auto& [key, value] : trigger.settings)
      needs.insert("set " + key + (value ? "=" + *value : ""));
  }
  return wording_of(failure, shrunk) + ": " + joined(std::vector(needs.begin(), needs.end()), ", ");
}

}  // namespace reclaimsim
