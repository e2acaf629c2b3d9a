#include "properties/vsst/target/abilities.h"

namespace reclaimsim::vsst {

std::vector<std::string> ability_words() {
  std::vector<std::string> words = {"ingest",   "ingest-excise", "excise",           "prepare",
                                    "snapshot", "checkpoint",    "start-compaction", "iterator"};
  words.insert(words.end(), kFaultAbilities.begin(), kFaultAbilities.end());
  words.insert(words.end(), kUsualAbilities.begin(), kUsualAbilities.end());
  for (const std::string_view word :
       {kWritesThrough, kDeletesPromptly, kDropsDeletes, kCompactsByLevel, kOpensRemains}) {
    words.emplace_back(word);
  }
  return words;
}

}  // namespace reclaimsim::vsst
