#include "properties/om/search/generators.h"

namespace reclaimsim::om {

Values draw_settings(std::string_view focus, Choices& choices) {
  if (focus == benchmark_focus().name) return {{"compaction", "off"}};
  const bool races = focus == race_focus().name;
  Values settings;
  if (choices.one_in(races ? 5 : 3)) settings["reclaim"] = "fallback";
  if (choices.one_in(2)) settings["gc-batch"] = choices.one_of({"1", "2", "3"});
  if (choices.one_in(6)) settings["snapshot-cache"] = choices.one_of({"1", "2"});
  if (races || choices.one_in(focus.empty() ? 2 : 4)) {
    settings["compaction"] = "off";
  } else if (choices.one_in(3)) {
    settings["rewrite-first"] = "off";
  }
  if (races) return settings;
  if (choices.one_in(10)) settings["snapshot-limit"] = choices.one_of({"2", "3", "4"});
  if (choices.one_in(16)) settings["server"] = "old";
  if (choices.one_in(3)) settings["mpu"] = "v1";
  if (choices.one_in(3)) settings["request-bytes"] = choices.one_of({"1", "100", "400"});
  if (choices.one_in(5)) settings["auto-flush"] = "on";
  if (choices.one_in(3)) settings["sst-bytes"] = choices.one_of({"1", "300"});
  return settings;
}

}  // namespace reclaimsim::om
