// The world applies each event, recovers from whatever fault struck during it, and runs the checks.
#include "properties/vsst/world/world.h"

#include "properties/vsst/checks/checks.h"
#include "properties/vsst/events/operation.h"
#include "properties/vsst/explain/view.h"
#include "properties/vsst/search/generator.h"
#include "properties/vsst/search/scopes.h"
#include "reclaimsim/kit/fingerprint.h"

namespace reclaimsim::vsst {
namespace {

class TreeWorld final : public World {
 public:
  TreeWorld(const Setup& setup, Recorder& recorder, std::unique_ptr<Target> target)
      : rig_(setup, recorder, std::move(target)), menu_(setup) {}

  std::string apply(const Event& event) override {
    rig_.history.begin(rig_.recorder, event);
    menu_.record(event, rig_);
    std::string reply = operations().of(event.word).run(rig_, event);
    finish_checkpoint_if_overdue(rig_);
    check_step(rig_);
    if (rig_.halted()) reply += "; recovered";
    // A fault on reads may strike the checks too.
    while (rig_.halted() && !rig_.recorder.failed()) {
      recover(rig_);
      check_step(rig_);
    }
    return reply;
  }

  void settle() override {
    rig_.history.begin(rig_.recorder, {"settle"});
    apply_settle(rig_);
  }

  [[nodiscard]] std::vector<Event> enabled() const override { return menu_.enabled(rig_); }

  [[nodiscard]] Generator generator(std::string_view focus, Choices& swarm) const override {
    return make_generator(rig_, focus, swarm);
  }

  bool fingerprint(Hasher& hasher) const override {
    menu_.fingerprint(rig_, hasher);
    const model::Store& model = rig_.model;
    kit::hash_all(hasher, model.live, model.snapshots, model.iterators, rig_.values_written);
    return rig_.target->fingerprint(hasher);
  }

  [[nodiscard]] const Disk* disk() const override { return rig_.target->disk(); }
  [[nodiscard]] View view() const override { return view_of(rig_); }

 private:
  Rig rig_;
  Menu menu_;
};

}  // namespace

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder,
                                  std::unique_ptr<Target> target) {
  return std::make_unique<TreeWorld>(setup, recorder, std::move(target));
}

}  // namespace reclaimsim::vsst
