#include "properties/vsst/remote/remote.h"

#include <fmt/core.h>

#include "properties/vsst/remote/remote_target.h"
#include "properties/vsst/search/settings.h"
#include "properties/vsst/world/world.h"

namespace reclaimsim::vsst {

void put_on_adapter(Subject& subject, const std::shared_ptr<Adapter>& adapter) {
  const Greeting& greeting = adapter->greeting();
  subject.system = fmt::format("{} {}", greeting.system, greeting.release);
  subject.summary = "a levelled tree with virtual sstables: " + subject.system;
  subject.repeats = greeting.repeats;
  for (const std::string& bug : greeting.bugs) {
    subject.bugs.push_back({bug, "planted in the adapter", subject.system});
  }
  if (adapter->can(kDropsDeletes)) subject.probes.emplace_back("emptied-store-compacted");
  if (adapter->can("io-error")) subject.probes.emplace_back("read-after-disk-error");
  std::vector<std::string> words = ability_words();
  for (const SettingSpec& setting : subject.settings) words.push_back("set:" + setting.field.name);
  subject.open = [adapter, words](const Setup& setup, Recorder& recorder) {
    adapter->warn_of_greeting(words);
    if (!adapter->can("kill") && !adapter->can("power-loss")) {
      Recorder::unchecked("recovers", "`can` lacks `kill` and `power-loss`, so no crash is tried");
    }
    return open_world(setup, recorder, std::make_unique<RemoteTarget>(*adapter, setup, recorder));
  };
  subject.cannot = [adapter, system = subject.system](const Event& event) {
    for (const std::string& ability : abilities_needed(event)) {
      if (!offers(*adapter, ability)) return fmt::format("{} does not offer {}", system, ability);
    }
    return std::string();
  };
  obey_only(subject, subject.system,
            [&](std::string_view name) { return adapter->can(fmt::format("set:{}", name)); });
  // A step costs a round trip, and endless work should not take a minute to be seen.
  subject.draw_settings = [draw = subject.draw_settings](std::string_view focus, Choices& choices) {
    Values settings = draw(focus, choices);
    settings["settle-steps"] = "400";
    return settings;
  };
}

}  // namespace reclaimsim::vsst
