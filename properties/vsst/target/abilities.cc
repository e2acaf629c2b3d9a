#include "properties/vsst/target/abilities.h"

namespace reclaimsim::vsst {

std::vector<std::string> ability_words() {
  std::vector<std::string> words = {"ingest",     "ingest-excise", "excise",           "prepare",
                                    "snapshot",   "checkpoint",    "start-compaction", "iterator",
                                    "power-loss", "kill",          "io-error",         "read-error",
                                    "reorder"};
  for (const std::string_view word :
       {kWritesThrough, kDeletesPromptly, kDropsDeletes, kCompactsByLevel}) {
    words.emplace_back(word);
  }
  return words;
}

std::vector<std::string> abilities_needed(const Event& event) {
  std::vector<std::string> needed;
  const auto need = [&](bool when, std::string_view ability) {
    if (when) needed.emplace_back(ability);
  };
  const auto has = [&](std::string_view option) { return event.options.contains(option); };
  const std::string& word = event.word;
  need(word.starts_with("prepare-"), "prepare");
  need(word.ends_with("ingest"), "ingest");
  need(word.ends_with("excise"), "excise");
  need(has("excise-from") || has("excise-to"), "ingest-excise");
  need(word.ends_with("snapshot") || has("snapshot"), "snapshot");
  need(word.ends_with("checkpoint") || has("checkpoint"), "checkpoint");
  need(
      word == "iterator" || word == "bounds" || word == "move" || word == "seek" || word == "close",
      "iterator");
  need(word.find("compact") != std::string::npos, "start-compaction");
  need(word == "start-compaction" && event.arguments[0] != "0", kCompactsByLevel);
  need(word == "compact" && has("level"), kCompactsByLevel);
  need(word == "crash" || word == "fault", event.arguments.empty() ? "kill" : event.argument(0));
  need(has("reorder"), "reorder");
  need(word == "expect" && event.arguments[0] == "zombies", "zombies");
  return needed;
}

}  // namespace reclaimsim::vsst
