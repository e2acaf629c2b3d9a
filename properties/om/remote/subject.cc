#include "properties/om/remote/subject.h"

#include <fmt/core.h>

#include <algorithm>

#include "properties/om/remote/remote_target.h"
#include "properties/om/remote/unchecked.h"
#include "properties/om/state/config.h"
#include "properties/om/world/world.h"

namespace reclaimsim::om {
namespace {

[[noreturn]] void bad_greeting(const Greeting& greeting, std::string_view cause) {
  throw HarnessError(
      fmt::format("the greeting of the adapter for {} is malformed: {}", greeting.system, cause));
}

template <typename Value>
Value greeting_member(const Greeting& greeting, const char* name) {
  try {
    const bool is_absent = !greeting.whole.contains(name) || greeting.whole[name].is_null();
    return is_absent ? Value() : greeting.whole[name].get<Value>();
  } catch (const nlohmann::json::exception& error) {
    bad_greeting(greeting, fmt::format("in \"{}\", {}", name, error.what()));
  }
}

Abilities abilities_in(const Greeting& greeting) {
  Abilities abilities{.words = greeting.can, .is_adapter = true};
  for (const char* word : {"bucket", "put", "list"}) {
    if (!abilities.can(word)) bad_greeting(greeting, fmt::format("\"can\" lacks {}", word));
  }
  using Services = std::map<std::string, std::vector<std::string>>;
  for (const auto& [word, steps] : greeting_member<Services>(greeting, "services")) {
    const std::optional<Service> service = service_named(word);
    if (!service) bad_greeting(greeting, "there is no service " + word);
    for (const std::string& step : steps) {
      if (std::ranges::find(steps_of(*service), step) != steps_of(*service).end()) continue;
      bad_greeting(greeting, fmt::format("{} has no step {}", word, step));
    }
    abilities.services[*service] = steps;
  }
  if (!greeting.disk) return abilities;
  abilities.is_on_adapter_disk = true;
  abilities.words.insert({"crash", "fault"});
  const auto is_named = [&](const char* kind) { return greeting.can.contains(kind); };
  for (const char* kind : kFaultKinds) {
    if (!is_named(kind) && std::ranges::any_of(kFaultKinds, is_named))
      abilities.barred_faults.insert(kind);
  }
  return abilities;
}

}  // namespace

Subject remote_subject(const std::shared_ptr<Adapter>& adapter) {
  const Greeting& greeting = adapter->greeting();
  const auto abilities = std::make_shared<Abilities>(abilities_in(greeting));
  Subject made = subject_for(abilities);
  adapter->set_up(made, is_harness_setting, std::function(made.cannot));
  abilities->events_per_seed = made.events_per_seed;
  if (made.cannot_set("store", "memory").empty() && made.cannot_set("store", "rocksdb").empty()) {
    offer_memory_store(made, {});
  }
  made.open = [adapter, abilities](const Setup& setup, Recorder& recorder) {
    return open_world(setup, std::make_unique<RemoteTarget>(adapter, abilities, setup), recorder);
  };
  return made;
}

}  // namespace reclaimsim::om
