#include "sim/trace/finding_head.h"

#include <algorithm>
#include <array>

#include "sim/trace/releases.h"
#include "sim/trace/text.h"
#include "sim/trace/tokens.h"

namespace reclaimsim {
namespace {

// Where the lines after this label go: null if nowhere, and nothing if it is no label.
std::optional<std::string*> paragraph_of(FindingHead& head, const std::string& label) {
  const std::array<std::pair<std::string_view, std::string*>, 8> shown = {
      {{"effect", &head.effect},
       {"system", &head.system},
       {"needs", &head.needs},
       {"status", &head.status},
       {"not counted", &head.apart},
       {"seen in", &head.seen_in},
       {"gone in", &head.gone_in},
       {"found", &head.found}}};
  for (const auto& [name, paragraph] : shown) {
    if (label == name) return paragraph;
  }
  constexpr std::array kOthers = {"cause", "promise", "reach",   "release", "breaks", "avoided",
                                  "says",  "within",  "through", "repeats", "trigger"};
  if (std::ranges::count(kOthers, label) > 0 || label.starts_with("without the ")) return nullptr;
  return std::nullopt;
}

}  // namespace

std::size_t FindingHead::rank() const {
  constexpr std::array kEffects = {"data loss", "does not open", "wrong read", "crash",
                                   "hang",      "error",         "waste",      "assertion"};
  return std::ranges::find(kEffects, lower_case(effect)) - kEffects.begin();
}

FindingHead read_finding_head(std::string_view text) {
  FindingHead head;
  std::string* paragraph = &head.summary;
  while (!text.empty()) {
    const std::string_view line = trimmed(take_line(text));
    if (line.empty()) continue;
    if (!line.starts_with('#')) break;
    std::string_view words = trimmed(line.substr(1));
    const std::size_t colon = words.find(':');
    if (auto result = release_result_in(line)) {
      head.releases.push_back(std::move(*result));
      paragraph = nullptr;
    } else if (words.empty() && !head.summary.empty()) {
      paragraph = nullptr;
    } else if (colon != std::string_view::npos) {
      if (const auto begun = paragraph_of(head, lower_case(words.substr(0, colon)))) {
        paragraph = *begun;
        words = trimmed(words.substr(colon + 1));
      }
    }
    if (paragraph != nullptr) paragraph->append(paragraph->empty() ? "" : " ").append(words);
  }
  for (std::string* phrase :
       {&head.system, &head.effect, &head.apart, &head.seen_in, &head.gone_in, &head.found}) {
    if (phrase->ends_with('.')) phrase->pop_back();
  }
  return head;
}

}  // namespace reclaimsim
