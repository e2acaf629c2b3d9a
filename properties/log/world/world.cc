#include "properties/log/world/world.h"

#include "properties/log/events/operation.h"
#include "properties/log/explain/words.h"
#include "properties/log/search/generator.h"
#include "properties/log/search/scopes.h"

namespace reclaimsim::log {
namespace {

View::Table model_table(const model::Store& store) {
  View::Table table{"objects", {"key", "version"}};
  for (const auto& [key, object] : store.objects()) {
    table.rows.push_back({describe(key), std::to_string(object.version)});
  }
  if (const auto& write = store.in_doubt()) {
    table.rows.push_back({describe(write->key), write->value ? "put in doubt" : "delete in doubt"});
  }
  return table;
}

class LogWorld final : public World {
 public:
  LogWorld(const Setup& setup, Recorder& recorder, InspectedTarget::Open open_target)
      : state_(setup), reporter_(recorder), target_(open_target(setup, state_.store, reporter_)) {
    recover_and_check(rig());
  }
  LogWorld(const LogWorld& other, Recorder& recorder)
      : state_(other.state_),
        reporter_(other.reporter_, recorder),
        target_(other.target_->clone(state_.store, reporter_)) {}

  std::string apply(const Event& event) override { return apply_event(rig(), event); }

  void settle() override {
    if (end_faults(rig()) && reporter_.report(target_->check_before_settling()) &&
        settle_target(rig())) {
      reporter_.report(target_->check_settled());
    }
  }

  [[nodiscard]] std::vector<Event> enabled() const override {
    return enabled_events(state_, *target_);
  }

  [[nodiscard]] Generator generator(std::string_view /*focus*/, Choices& swarm) const override {
    return make_generator(state_.store, *target_, swarm);
  }

  [[nodiscard]] std::unique_ptr<World> clone(Recorder& recorder) const override {
    return std::make_unique<LogWorld>(*this, recorder);
  }

  bool fingerprint(Hasher& hasher) const override {
    state_.fingerprint(hasher);
    target_->fingerprint(hasher);
    return true;
  }

  [[nodiscard]] const Disk* disk() const override { return target_->disk(); }

  [[nodiscard]] View view() const override {
    View view = target_->view();
    view.model.push_back(model_table(state_.store));
    return view;
  }

 private:
  Rig rig() { return {state_, *target_, reporter_}; }

  State state_;
  Reporter reporter_;
  std::unique_ptr<InspectedTarget> target_;
};

}  // namespace

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder,
                                  InspectedTarget::Open open_target) {
  return std::make_unique<LogWorld>(setup, recorder, open_target);
}

}  // namespace reclaimsim::log
