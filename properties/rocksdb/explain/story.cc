#include "properties/rocksdb/explain/story.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/rocksdb/target/files.h"

namespace reclaimsim::rocksdb_subject {

std::string in_words(const std::optional<std::string>& value) {
  return value ? "\"" + *value + "\"" : "nothing";
}

std::string in_words(const model::Rows& rows) {
  return in_words(model::Store{{{rocksdb::kDefaultColumnFamilyName, rows}}});
}

std::string in_words(const model::Store& store) {
  std::vector<std::string> parts;
  for (const auto& [family, rows] : store.families) {
    for (const auto& [key, value] : rows) parts.push_back(key_in_words(family, key) + "=" + value);
  }
  for (const std::string& id : store.prepared) parts.push_back("prepared:" + id);
  return parts.empty() ? "no rows" : fmt::to_string(fmt::join(parts, " "));
}

std::string_view harm(const std::optional<std::string>& found,
                      const std::optional<std::string>& expected) {
  if (!found) return "loses a key";
  return expected ? "has a wrong value" : "has a key that should not be there";
}

std::string key_in_words(std::string_view family, std::string_view key) {
  return family == rocksdb::kDefaultColumnFamilyName ? std::string(key)
                                                     : fmt::format("{}/{}", family, key);
}

void note_files(Rig& rig) {
  if (!rig.recorder.narrating() || !rig.primary || rig.process_killed()) return;
  std::string change = rig.journal.look(layout_of(*rig.primary));
  if (!change.empty()) rig.recorder.note(std::move(change));
}

std::vector<std::string> story_of_key(Rig& rig, std::string_view family, std::string_view key) {
  note_files(rig);
  std::vector<std::string> story = rig.journal.writes_to(family, key);
  for (std::string& line : rig.journal.recent_changes()) story.push_back(std::move(line));
  if (rig.auditing) {
    story.push_back(fmt::format("The damage is done by {}: every read was right before it.",
                                rig.journal.cite(rig.journal.now())));
  }
  return story;
}

std::vector<std::string> story_of_directory(Rig& rig, const Disk& disk,
                                            const std::string& directory) {
  if (!rig.recorder.narrating()) return {};
  Disk copy(disk);
  copy.disarm();
  copy.heal();
  std::vector<std::string> story = rig.journal.recent_changes();
  std::string current;
  ReadFileToString(copy.env(), directory + "/CURRENT", &current);
  if (current.ends_with('\n')) current.pop_back();
  story.push_back(fmt::format("{} holds {}; CURRENT names {}.", directory,
                              fmt::join(names_in(*copy.env(), directory), " "),
                              current.empty() ? "nothing" : current));
  return story;
}

}  // namespace reclaimsim::rocksdb_subject
