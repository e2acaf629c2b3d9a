#include <algorithm>
#include <map>

#include "reclaimsim/adapter.h"
#include "sim/adapter/greeting.h"
#include "sim/trace/text.h"

namespace reclaimsim {

void Adapter::warn_if_unknown(std::string_view what, std::string_view word,
                              std::span<const std::string> known) {
  if (std::ranges::find(known, word) != known.end()) return;
  // The same member may come with every answer, and finding the nearest word is slow.
  constexpr std::size_t kMostRemembered = 1000;
  static std::map<std::pair<std::string, std::string>, std::string> warnings;
  if (warnings.size() == kMostRemembered) warnings.clear();
  std::string& warning = warnings[{std::string(what), std::string(word)}];
  if (warning.empty()) warning = "ignored the " + unknown_word(what, word, known);
  Recorder::unchecked("protocol", warning);
}

void Adapter::warn_of_greeting(std::span<const std::string> known_words,
                               std::vector<std::string> own_members) const {
  std::vector<std::string> words(known_words.begin(), known_words.end());
  words.insert(words.end(), {std::string(kStops), std::string(kSurvivesErrors),
                             std::string(kNeedsNoOptionsFiles)});
  for (const std::string& word : greeting().can) warn_if_unknown("`can` word", word, words);
  own_members.insert(own_members.end(),
                     {"protocol", "subject", "system", "release", "can", "bugs", "settings",
                      "repeats", "worlds", "disk", "slow", "unchecked", "crash", "error"});
  const nlohmann::json gaps = greeting().whole.value("unchecked", nlohmann::json::object());
  for (const auto& gap : gaps.items()) {
    Recorder::unchecked(
        gap.key(), gap.value().is_string() ? gap.value().get<std::string>() : gap.value().dump());
  }
  for (const auto& member : greeting().whole.items())
    warn_if_unknown("greeting member", member.key(), own_members);
}

}  // namespace reclaimsim
