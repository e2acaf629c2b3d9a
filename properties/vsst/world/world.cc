// The world routes each event, recovers from whatever fault struck during it, and runs the checks.
#include "properties/vsst/world/world.h"

#include <stdexcept>

#include "properties/vsst/checks/checks.h"
#include "properties/vsst/events/events.h"
#include "properties/vsst/explain/view.h"
#include "properties/vsst/search/fingerprint.h"
#include "properties/vsst/search/generator.h"
#include "properties/vsst/search/scopes.h"

namespace reclaimsim::vsst {
namespace {

std::string apply_reopen(Rig& rig, const Event& /*event*/) {
  recover(rig);
  return "ok";
}

std::string apply_fault(Rig& rig, const Event& event) {
  rig.target->fault(event);
  return event.word == "crash" ? "struck" : "armed";
}

struct Route {
  std::string_view word;
  std::string (*apply)(Rig&, const Event&);
};

constexpr Route kRoutes[] = {
    {"put", apply_write},
    {"delete", apply_write},
    {"delete-range", apply_write},
    {"commit", apply_commit},
    {"ingest", apply_ingest},
    {"excise", apply_ingest},
    {"prepare-ingest", apply_ingest},
    {"prepare-excise", apply_ingest},
    {"get", apply_get},
    {"scan", apply_scan},
    {"snapshot", apply_take},
    {"delete-snapshot", apply_release},
    {"checkpoint", apply_take},
    {"prepare-checkpoint", apply_prepare_checkpoint},
    {"delete-checkpoint", apply_release},
    {"iterator", apply_iterator},
    {"bounds", apply_bounds},
    {"move", apply_move},
    {"seek", apply_move},
    {"close", apply_release},
    {"flush", apply_flush},
    {"step", apply_step},
    {"start-compaction", apply_start_compaction},
    {"compact", apply_compact},
    {"reopen", apply_reopen},
    {"crash", apply_fault},
    {"fault", apply_fault},
    {"expect", check_expectation},
};

class TreeWorld final : public World {
 public:
  TreeWorld(const Setup& setup, Recorder& recorder, std::unique_ptr<Target> target)
      : rig_(setup, recorder, std::move(target)), menu_(setup) {}

  std::string apply(const Event& event) override {
    rig_.history.begin_event(event.word);
    menu_.record(event, rig_);
    std::string reply = route(event);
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
    rig_.history.begin_event("settle");
    apply_settle(rig_);
  }

  [[nodiscard]] std::vector<Event> enabled() const override { return menu_.enabled(rig_); }

  [[nodiscard]] Generator generator(std::string_view focus, Choices& swarm) const override {
    return make_generator(rig_, focus, swarm);
  }

  bool fingerprint(Hasher& hasher) const override {
    menu_.fingerprint(rig_, hasher);
    fingerprint_model(rig_, hasher);
    return rig_.target->fingerprint(hasher);
  }

  [[nodiscard]] const Disk* disk() const override { return rig_.target->disk(); }
  [[nodiscard]] View view() const override { return view_of(rig_); }

 private:
  std::string route(const Event& event) {
    for (const Route& route : kRoutes) {
      if (route.word == event.word) return route.apply(rig_, event);
    }
    throw std::logic_error("vsst has no event " + event.word);
  }

  Rig rig_;
  Menu menu_;
};

}  // namespace

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder,
                                  std::unique_ptr<Target> target) {
  return std::make_unique<TreeWorld>(setup, recorder, std::move(target));
}

}  // namespace reclaimsim::vsst
