#include "properties/vsst/explain/read_story.h"

#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {

std::vector<std::string> story_of_read(Rig& rig, const Reader& reader, const std::string& key) {
  if (!rig.recorder.narrating()) return {};
  const std::vector<Deed> places = rig.target->whereabouts(reader, key);
  for (const Deed& place : places) {
    rig.damaged_files.insert(place.topic.files.begin(), place.topic.files.end());
  }
  std::vector<std::string> story =
      rig.history.about({rig.damaged_files, model::range_of(key), shown_reader(reader)});
  for (const Deed& place : places) story.push_back(place.words);
  return story;
}

}  // namespace reclaimsim::vsst
