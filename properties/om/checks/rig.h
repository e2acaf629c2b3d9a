// A target beside the model. Every request goes through here, so that whatever its answer says was
// allocated, freed or expired is checked and accounted for.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "properties/om/explain/chronicle.h"
#include "properties/om/state/config.h"
#include "properties/om/state/properties.h"
#include "properties/om/state/state.h"

namespace reclaimsim::om {

// It ends the event. That is expected while the target is down, and a finding otherwise.
class StorageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Story = std::vector<std::string>;
using About = request::History::About;

class Rig final : public State {
 public:
  Rig(const Setup& setup, std::unique_ptr<Target> opened, Recorder& reports);
  Rig(const Rig& other, std::unique_ptr<Target> copy, Recorder& reports);

  [[nodiscard]] bool can(std::string_view word) const { return target->abilities().can(word); }
  [[nodiscard]] bool has(Service service) const { return target->abilities().has(service); }
  [[nodiscard]] bool failed() const { return recorder.failed(); }
  void probe(std::string_view name) const { recorder.probe(name); }

  void begin(const Event& event);

  // For a request that leaves the model as it is. Throws StorageError.
  Answer ask(const Request& request);

  // For one that may change it: `apply` gets the target's answer, does the same to the model, and
  // returns the model's. The result has the model's word for a plain `refused`.
  template <typename Apply>
  Answer submit(const Request& request, const Touched& touched, const Apply& apply) {
    Answer answer = send(request);
    const model::Answer expected = apply(std::as_const(answer));
    if (!agrees(answer, expected)) disagree(answer, expected, touched);
    if (chronicle) chronicle->record(model, touched, index);
    account_for(answer);
    return answer;
  }

  // Whether the statuses match. It puts the model's word in the place of a plain `refused`.
  bool agrees(Answer& answer, model::Answer expected) const;

  void fail(std::string_view property, std::string message, Story story = {});
  // Adds what the target can tell of how something came about, if a person will read it.
  void add_history(Story& story, About about, std::string_view bucket,
                   std::string_view name = {}) const;
  void inspect(Target::Moment moment);

  // Counts an event in the table of `--focus filter-purge`, if key reclamation is midway.
  void tally_interleaving(std::string_view column) const;

  std::shared_ptr<const Config> config;
  Recorder& recorder;
  std::unique_ptr<Target> target;
  std::unique_ptr<Chronicle> chronicle;  // null unless a person will read this run
  Chronicle::Index index;                // of the target's latest transaction
  bool down = false;                     // a disk fault has struck, and a restart must follow
  Story losses;                          // what faults on the harness's disk have taken
  bool is_adrift = false;                // the model cannot know what the target holds
  std::optional<Service> stepping;       // while a step and its checks run

 private:
  Answer send(const Request& request);
  void account_for(const Answer& answer);
  void check_unreferenced(const std::vector<Freed>& freed);  // no_referenced_reclaim.cc
  void follow_expiry(const Answer& answer);
  void disagree(const Answer& answer, model::Answer expected, const Touched& touched);
};

// What the model is told was heard, where `in_doubt` is the refusal that it cannot foresee.
inline model::Heard heard(const Answer& answer, model::Answer in_doubt, model::Heard shown = {}) {
  shown.answer = answer.status == kRefused ? in_doubt : answer.status;
  return shown;
}

}  // namespace reclaimsim::om
