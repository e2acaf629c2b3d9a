#include "properties/vsst/remote/remote.h"

#include "properties/vsst/events/operation.h"
#include "properties/vsst/remote/remote_target.h"
#include "properties/vsst/search/settings.h"
#include "properties/vsst/world/world.h"

namespace reclaimsim::vsst {

void put_on_adapter(Subject& subject, const std::shared_ptr<Adapter>& adapter) {
  const auto offer = std::make_shared<const Offer>(*adapter);
  std::vector<std::string> words = ability_words();
  for (const SettingSpec& setting : subject.settings) words.push_back("set:" + setting.field.name);
  adapter->set_up(subject, is_harness_setting, [offer](const Event& event) {
    for (const std::string& ability : abilities_needed(event)) {
      if (!offer->has(ability)) return "it does not offer `" + ability + '`';
    }
    return std::string();
  });
  Field& service = std::ranges::find(subject.events, "step", &EventSpec::word)->arguments.at(0);
  std::ranges::copy(offer->own_services(), std::back_inserter(service.choices));
  const bool has_disk = adapter->greeting().disk;
  subject.summary = (has_disk ? "a key-value store: " : "a levelled tree with virtual sstables: ") +
                    subject.system;
  if (adapter->can(kDropsDeletes)) subject.probes.emplace_back("emptied-store-compacted");
  if (offer->has("io-error")) subject.probes.emplace_back("read-after-disk-error");
  if (has_disk && offer->can_collect()) subject.probes.emplace_back("emptied-directory-measured");
  subject.open = [adapter, offer, words](const Setup& setup, Recorder& recorder) {
    offer->tell_of_gaps(*adapter, words);
    return open_world(setup, recorder, open_remote_target(*adapter, *offer, setup, recorder));
  };
  // A step costs a round trip, and endless work should not take a minute to be seen.
  subject.draw_settings = [draw = subject.draw_settings](std::string_view focus, Choices& choices) {
    Values settings = draw(focus, choices);
    settings["settle-steps"] = "400";
    return settings;
  };
}

}  // namespace reclaimsim::vsst
