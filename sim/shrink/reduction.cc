#include "sim/shrink/reduction.h"

#include "sim/trace/grammar.h"

namespace reclaimsim {

Reduction::Reduction(const Subject& subject, Trace failing, const Oracle& oracle,
                     std::span<const std::string> fixed_settings)
    : subject_(&subject),
      oracle_(&oracle),
      fixed_settings_(fixed_settings),
      trace_(std::move(failing)),
      answers_(std::make_shared<decltype(answers_)::element_type>()) {}

const EventSpec& Reduction::spec(const Event& event) const {
  return event_spec(*subject_, event_spec_index(*subject_, event.word));
}

bool Reduction::attempt(Trace candidate) {
  for (const std::string& key : fixed_settings_) {
    candidate.settings.erase(key);
    if (trace_.settings.contains(key)) candidate.settings[key] = trace_.settings.at(key);
  }
  if (candidate == trace_) return false;
  Hasher hasher;
  hasher.add(print_trace(candidate));
  const Hash key = hasher.finish();
  auto answer = answers_->find(key);
  if (answer == answers_->end()) answer = answers_->emplace(key, (*oracle_)(candidate)).first;
  if (!answer->second) return false;
  candidate.events.resize(*answer->second);
  if (candidate == trace_) return false;
  trace_ = std::move(candidate);
  return true;
}

bool Reduction::attempt_edit(const std::function<void(Trace&)>& edit) {
  Trace candidate = trace_;
  edit(candidate);
  return attempt(std::move(candidate));
}

bool Reduction::attempt_without(const std::function<bool(std::size_t)>& removed) {
  Trace candidate{.subject = trace_.subject, .settings = trace_.settings, .bug = trace_.bug};
  for (std::size_t index = 0; index < size(); ++index) {
    if (!removed(index)) candidate.events.push_back(event(index));
  }
  return attempt(std::move(candidate));
}

}  // namespace reclaimsim
