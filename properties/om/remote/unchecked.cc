#include "properties/om/remote/unchecked.h"

#include <fmt/core.h>

#include "properties/om/own/abilities.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

std::vector<std::string> words_of_can() {
  std::vector<std::string> words(own_abilities().words.begin(), own_abilities().words.end());
  words.insert(words.end(), {"ozone-rules", "settle"});
  words.insert(words.end(), kFaultKinds.begin(), kFaultKinds.end());
  return words;
}

}  // namespace

void tell_unchecked(const Adapter& adapter, const Abilities& abilities) {
  static const std::vector<std::string> kWords = words_of_can();
  adapter.warn_of_greeting(kWords, {"services"});
  const auto needs = [&](std::string_view property, const char* word, const char* harm = "") {
    if (abilities.can(word)) return;
    Recorder::unchecked(std::string(property), fmt::format("`can` lacks `{}`{}", word, harm));
  };
  needs(kQuotaMatches, "usage");
  needs(kChainIntact, "chain");
  needs(kExclusiveSizeMatches, "exclusive-size");
  needs(kNoLeak, "rows", ", so only blocks are judged");
  needs(kRecovers, "crash");
  if (!abilities.is_on_adapter_disk) {
    Recorder::unchecked(std::string(kNoStrayFiles), "no adapter can show it");
  } else {
    needs(kNoStrayFiles, "chain");
  }
  std::string barred;
  for (const std::string& kind : abilities.barred_faults)
    barred += (barred.empty() ? "" : ", ") + kind;
  if (!barred.empty())
    Recorder::unchecked(std::string(kRecovers), "`can` lacks these faults: " + barred);
  for (const std::string_view property :
       {kStoredOnce, kCacheBounded, kIntervalsUsed, kRequestsFit}) {
    Recorder::unchecked(std::string(property), "no adapter can show it");
  }
}

void tell_unchecked(std::span<const Object> objects) {
  bool lack_bytes = false;
  bool lack_blocks = false;
  for (const Object& object : objects) {
    if (object.path.ends_with('/')) continue;
    lack_bytes = lack_bytes || !object.bytes;
    lack_blocks = lack_blocks || !object.blocks;
  }
  const std::string property(kReadMatchesModel);
  if (lack_bytes) Recorder::unchecked(property, "objects come without `bytes`");
  if (lack_blocks) Recorder::unchecked(property, "objects come without `blocks`");
}

}  // namespace reclaimsim::om
