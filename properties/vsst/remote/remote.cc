#include "properties/vsst/remote/remote.h"

#include "properties/vsst/events/operation.h"
#include "properties/vsst/remote/remote_target.h"
#include "properties/vsst/search/settings.h"
#include "properties/vsst/world/world.h"

namespace reclaimsim::vsst {

void put_on_adapter(Subject& subject, const std::shared_ptr<Adapter>& adapter) {
  adapter->set_up(subject, is_harness_setting, [adapter](const Event& event) {
    for (const std::string& ability : abilities_needed(event)) {
      if (!offers(*adapter, ability)) return "it does not offer `" + ability + '`';
    }
    return std::string();
  });
  subject.summary = "a levelled tree with virtual sstables: " + subject.system;
  if (adapter->can(kDropsDeletes)) subject.probes.emplace_back("emptied-store-compacted");
  if (adapter->can("io-error")) subject.probes.emplace_back("read-after-disk-error");
  std::vector<std::string> words = ability_words();
  for (const SettingSpec& setting : subject.settings) words.push_back("set:" + setting.field.name);
  subject.open = [adapter, words](const Setup& setup, Recorder& recorder) {
    adapter->warn_of_greeting(words);
    if (!adapter->can("kill") && !adapter->can("power-loss")) {
      Recorder::unchecked("recovers", "`can` lacks `kill` and `power-loss`, so no crash is tried");
    }
    return open_world(setup, recorder, open_remote_target(*adapter, setup, recorder));
  };
  // A step costs a round trip, and endless work should not take a minute to be seen.
  subject.draw_settings = [draw = subject.draw_settings](std::string_view focus, Choices& choices) {
    Values settings = draw(focus, choices);
    settings["settle-steps"] = "400";
    return settings;
  };
}

}  // namespace reclaimsim::vsst
