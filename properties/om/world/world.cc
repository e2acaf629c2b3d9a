#include "properties/om/world/world.h"

#include "properties/om/events/operation.h"
#include "properties/om/search/generators.h"
#include "properties/om/search/scopes.h"
#include "properties/om/state/probes.h"
#include "properties/om/world/view.h"

namespace reclaimsim::om {
namespace {

class OmWorld final : public World {
 public:
  OmWorld(const Setup& setup, std::unique_ptr<Target> target, Recorder& recorder)
      : rig_(setup, std::move(target), recorder) {}
  OmWorld(const OmWorld& other, std::unique_ptr<Target> copy, Recorder& recorder)
      : rig_(other.rig_, std::move(copy), recorder) {}

  std::string apply(const Event& event) override { return apply_event(rig_, event); }
  void settle() override { apply_settle(rig_); }
  [[nodiscard]] bool settling_begins_with_an_event() const override {
    return settling_begins_with_flush(rig_);
  }

  [[nodiscard]] std::vector<Event> enabled() const override { return events_in_scope(rig_); }

  [[nodiscard]] Generator generator(std::string_view focus, Choices& swarm) const override {
    if (focus.empty() && rig_.can("any-name") && swarm.one_in(16))
      return only_possible(rig_, blind_generator(rig_, swarm));
    if (focus.empty()) return only_possible(rig_, swarm_generator(rig_, swarm));
    if (focus == rocksdb_focus().name) return only_possible(rig_, rocksdb_generator(rig_, swarm));
    return only_possible(rig_, focus == race_focus().name ? race_generator(rig_, swarm)
                                                          : benchmark_generator(rig_, swarm));
  }

  [[nodiscard]] std::unique_ptr<World> clone(Recorder& recorder) const override {
    std::unique_ptr<Target> copy = rig_.target->clone(recorder);
    return copy ? std::make_unique<OmWorld>(*this, std::move(copy), recorder) : nullptr;
  }

  bool fingerprint(Hasher& hasher) const override {
    add_fingerprint(rig_, hasher);
    return rig_.target->fingerprint(hasher);
  }

  [[nodiscard]] const Disk* disk() const override { return rig_.target->disk(); }
  [[nodiscard]] View view() const override { return view_of(rig_); }

 private:
  Rig rig_;
};

}  // namespace

std::unique_ptr<World> open_world(const Setup& setup, std::unique_ptr<Target> target,
                                  Recorder& recorder) {
  return std::make_unique<OmWorld>(setup, std::move(target), recorder);
}

void offer_memory_store(Subject& subject, Values needs) {
  needs["store"] = "memory";
  subject.shrink_with = needs;
  subject.quick_store = {std::move(needs), rocksdb_focus().name};
}

Subject subject_for(const std::shared_ptr<const Abilities>& abilities) {
  Subject made{
      .name = "om",
      .summary = "keys, snapshots, reclamation, compaction and multipart upload, as in Ozone",
      .events = operations().specs(),
      .settings = setting_specs(),
      .probes = {seen::kAll.begin(), seen::kAll.end()},
      .focuses = {race_focus(), benchmark_focus(), rocksdb_focus()},
      .events_per_seed = abilities->events_per_seed,
      .open = {},
      .draw_settings = draw_settings,
  };
  for (const model::Answer status : kRefusals) made.probes.push_back(seen::refusal(status));
  made.cannot = [abilities](const Event& event) { return why_impossible(*abilities, event); };
  made.stand_ins = [abilities](const Event& event) {
    std::vector<Event> events = operations().stand_ins(event);
    std::erase_if(events,
                  [&](const Event& each) { return !why_impossible(*abilities, each).empty(); });
    return events;
  };
  return made;
}

}  // namespace reclaimsim::om
