#include "properties/vsst/remote/offer.h"

#include <fmt/core.h>

#include <algorithm>

#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

using nlohmann::json;

std::optional<std::vector<std::string>> words_in(Adapter& adapter, const char* member) {
  const json words = adapter.greeting().whole.value(member, json());
  if (words.is_null()) return std::nullopt;
  if (!words.is_array() ||
      !std::all_of(words.begin(), words.end(), std::mem_fn(&json::is_string))) {
    adapter.malformed(fmt::format("its `{}` must be an array of strings", member));
  }
  return words.get<std::vector<std::string>>();
}

bool is_service_word(const std::string& name) {
  return !name.empty() &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
}

}  // namespace

Offer::Offer(Adapter& adapter)
    : abilities_(adapter.greeting().can),
      lacking_(words_in(adapter, "lacks").value_or(std::vector<std::string>())) {
  for (const char* only_ours : {"disk-full", "sync-error", "zombies"}) abilities_.erase(only_ours);
  for (const std::string_view usual : kUsualAbilities) abilities_.emplace(usual);
  for (const std::string& word : lacking_) abilities_.erase(word);
  take_services(adapter);
  if (adapter.greeting().disk) take_faults(adapter.greeting());

  const json spare = adapter.greeting().whole.value("spare-bytes", json());
  if (spare.is_null()) return;
  if (!spare.is_number_unsigned()) adapter.malformed("its `spare-bytes` must be a count");
  spare.get_to(spare_bytes_);
}

void Offer::take_services(Adapter& adapter) {
  const std::optional<std::vector<std::string>> declared = words_in(adapter, "services");
  can_collect_ = has("start-compaction") || has(kDropsDeletes) || (declared && !declared->empty());
  for (const std::string& name :
       declared.value_or(std::vector<std::string>(kServiceNames.begin(), kServiceNames.end()))) {
    if (!is_service_word(name)) {
      adapter.malformed("a service's name must be of small letters, digits, `-` and `_`");
    }
    const bool is_new = abilities_.insert(stepping(name)).second;
    if (is_new && !service_named(name)) own_services_.push_back(name);
  }
  if (has("prepare") &&
      (!has(stepping("ingest")) || (has("checkpoint") && !has(stepping("checkpoint"))))) {
    adapter.malformed("`prepare` needs the service `ingest`, and with `checkpoint` that one too");
  }
}

void Offer::take_faults(const Greeting& greeting) {
  const auto is_named = [&](std::string_view fault) { return greeting.can.contains(fault); };
  for (const std::string_view fault : kFaultAbilities) {
    abilities_.emplace(fault);
    if (!is_named(fault) && std::ranges::any_of(kFaultAbilities, is_named))
      uninvited_.emplace(fault);
  }
}

void Offer::tell_of_gaps(const Adapter& adapter,
                         const std::vector<std::string>& known_words) const {
  adapter.warn_of_greeting(known_words, {"lacks", "services", "spare-bytes"});
  const std::vector<std::string> usual(kUsualAbilities.begin(), kUsualAbilities.end());
  for (const std::string& word : lacking_) Adapter::warn_if_unknown("`lacks` word", word, usual);
  if (!invites("kill") && !invites("power-loss")) {
    Recorder::unchecked("recovers", "`can` lacks `kill` and `power-loss`, so no crash is tried");
  } else if (!uninvited_.empty()) {
    Recorder::unchecked("recovers", "`can` names only some faults, so no seed draws " +
                                        listed({uninvited_.begin(), uninvited_.end()}));
  }
  if (adapter.greeting().disk && !can_collect_) {
    Recorder::unchecked("no-leak",
                        "the directory is not measured, since the greeting has neither "
                        "`start-compaction` nor `services` that could collect");
  }
}

}  // namespace reclaimsim::vsst
