// The focus `filter-purge`: a run is a series of races between one pass of reclamation and a few
// short threads of concurrent work.
//
// Half of the runs schedule each race by priorities. The other half stall reclamation before one of
// its steps, and choose uniformly among the other threads until they are done.
#include <algorithm>
#include <array>
#include <deque>

#include "properties/om/events/drawer.h"
#include "properties/om/search/generators.h"
#include "properties/om/target/service.h"
#include "reclaimsim/kit/priorities.h"

namespace reclaimsim::om {
namespace {

// An event's word, or one of these.
using Act = std::string_view;
constexpr Act kReclaim = "reclaim-step";
constexpr Act kOverwrite = "overwrite";
constexpr Act kPurge = "purge-snapshot";

// The columns of the table: what can come between two steps.
constexpr auto kInterleaved = std::to_array<std::string_view>(
    {"snapshot", "delete-snapshot", "purge-snapshot", "overwrite", "delete", "rename", "flush",
     "crash", "hsync", "mpu-complete", "delete-dir"});

// What clients do beside writing whole keys. Each run takes up some of these kinds.
std::vector<Act> draw_client_acts(Choices& swarm) {
  std::vector<Act> acts;
  if (swarm.one_in(4)) acts.insert(acts.end(), {"hsync", "hsync", "close"});
  if (swarm.one_in(4)) acts.insert(acts.end(), {"mpu-part", "mpu-part", "mpu-complete"});
  if (swarm.one_in(4)) acts.insert(acts.end(), {kOverwrite, "delete-dir"});
  return acts;
}

struct Thread {
  std::string name;
  std::deque<Act> acts;
};

class Race {
 public:
  Race(const Rig& rig, Choices& swarm)
      : rig_(rig),
        swarm_(swarm),
        client_acts_(draw_client_acts(swarm)),
        names_(draw_vocabulary(rig.target->abilities(), swarm, deletes_directories())),
        by_priority_(swarm.one_in(2)) {
    names_.buckets.resize(swarm.one_in(4) ? names_.buckets.size() : 1);
    names_.careless_in_100 = 0;
  }

  Event operator()(Choices& choices) {
    Drawer draw(rig_, swarm_, names_, choices);
    if (rig_.model.buckets.size() < names_.buckets.size()) return draw.event("bucket");
    std::erase_if(threads_, [](const Thread& thread) { return thread.acts.empty(); });
    if (threads_.empty() && before_race_.empty()) {
      // Damage to quota or sizes shows only once everything is reclaimed.
      if (++races_ % kRacesBetweenChecks == 0) return {"settle"};
      if (rig_.target->is_midway(service_)) return pass_of(service_);
      if (const std::optional<Event> due = due_compaction(rig_)) return *due;
      plan_race(choices);
    }
    if (!before_race_.empty()) return perform(take_first(before_race_), draw);
    const Act act = take_first(take_turn(choices).acts);
    return act == kReclaim ? reclaim(choices) : perform(act, draw);
  }

 private:
  static constexpr std::uint64_t kRacesBetweenChecks = 4;
  static constexpr std::size_t kMostSnapshots = 3;

  void plan_race(Choices& choices) {
    const bool can_deep_clean = rig_.has(Service::deep_clean) && rig_.target->awaits_deep_clean();
    service_ = can_deep_clean && choices.one_in(4) ? Service::deep_clean : Service::key_gc;
    // Something for the pass to find.
    before_race_ = {kOverwrite, "flush"};
    if (deletes_directories() && rig_.has(Service::dir_gc) && choices.one_in(2)) {
      service_ = Service::dir_gc;
      before_race_ = {kOverwrite, "delete-dir", "flush"};
    }
    threads_ = {{"reclamation", std::deque(gaps() + 1, kReclaim)},
                {"snapshots", snapshot_acts(choices)},
                {"writer", writer_acts(choices)}};
    if (!client_acts_.empty()) threads_.push_back({"client", client_acts(choices)});
    if (choices.one_in(3)) threads_.push_back({"disk", {choices.one_in(4) ? "crash" : "flush"}});
    std::uint64_t steps = 0;
    for (const Thread& thread : threads_) steps += thread.acts.size();
    priorities_ = {};
    // Reclamation starts, since what comes before it is no race.
    priorities_.put_first(threads_.front().name);
    changes_ = {choices.between(1, gaps())};
    for (std::uint64_t more = choices.below(3); more > 0; --more)
      changes_.push_back(choices.below(steps));
    steps_taken_ = 0;
  }

  [[nodiscard]] std::deque<Act> snapshot_acts(Choices& choices) const {
    const std::size_t count = kept_snapshots(rig_);
    if (choices.below(count + 1) < 2) return {"snapshot"};
    if (count > kMostSnapshots || choices.one_in(3)) return {"delete-snapshot", kPurge};
    if (choices.one_in(2)) return {"snapshot", "delete-snapshot", kPurge};
    return {"delete-snapshot", "snapshot"};
  }

  static std::deque<Act> writer_acts(Choices& choices) {
    std::deque<Act> acts(choices.between(1, 3));
    for (Act& act : acts) act = choices.one_of<Act>({kOverwrite, kOverwrite, "delete", "rename"});
    return acts;
  }

  [[nodiscard]] std::deque<Act> client_acts(Choices& choices) const {
    std::deque<Act> acts(choices.between(2, 4));
    for (Act& act : acts) act = choices.pick(client_acts_);
    return acts;
  }

  [[nodiscard]] bool deletes_directories() const {
    return std::ranges::find(client_acts_, "delete-dir") != client_acts_.end();
  }

  // Between the steps of the pass that is being raced.
  [[nodiscard]] std::size_t gaps() const { return steps_of(service_).size() - 1; }

  static Act take_first(std::deque<Act>& acts) {
    const Act act = acts.front();
    acts.pop_front();
    return act;
  }

  // One event for all the steps that reclamation takes before it must give way.
  Event reclaim(Choices& choices) {
    std::deque<Act>& left = threads_.front().acts;
    while (!left.empty() && std::ranges::find(changes_, steps_taken_) == changes_.end()) {
      left.pop_front();
      count_step(threads_.front());
    }
    Event event = step_of(service_);
    if (left.empty() && !choices.one_in(4)) return {"pass", event.arguments};
    // The nearest step at which the target can stop.
    const auto steps = steps_of(service_);
    for (std::size_t at = gaps() - left.size(); at < steps.size(); ++at) {
      if (!can_stop_at(steps[at])) continue;
      event.options["until"] = steps[at];
      break;
    }
    return event;
  }

  [[nodiscard]] bool can_stop_at(std::string_view step) const {
    const auto& services = rig_.target->abilities().services;
    const auto steps = services.find(service_);
    return steps != services.end() && std::ranges::find(steps->second, step) != steps->second.end();
  }

  void count_step(Thread& running) {
    if (std::ranges::find(changes_, ++steps_taken_) == changes_.end()) return;
    priorities_.put_last(running.name);
  }

  Thread& take_turn(Choices& choices) {
    Thread* next = &threads_.front();
    if (by_priority_) {
      next = &*std::ranges::max_element(
          threads_, {}, [&](const Thread& thread) { return priorities_.of(thread.name, choices); });
    } else if (steps_taken_ >= changes_.front() && threads_.size() > 1) {
      next = &threads_[choices.between(1, threads_.size() - 1)];
    }
    count_step(*next);
    return *next;
  }

  static Event perform(Act act, Drawer& draw) {
    if (act == "snapshot") return draw.new_snapshot();
    if (act == kPurge) return pass_of(Service::snapshot_gc);
    if (act == kOverwrite) return draw.overwrite();
    return act == "flush" ? Event{"flush"} : draw.event(std::string(act));
  }

  const Rig& rig_;
  kit::Swarm swarm_;
  std::vector<Act> client_acts_;
  Vocabulary names_;
  bool by_priority_;
  kit::Priorities priorities_;
  Service service_ = Service::key_gc;
  std::deque<Act> before_race_;
  std::vector<Thread> threads_;         // reclamation first, while it lasts
  std::vector<std::uint64_t> changes_;  // after how many steps the running thread gives way
  std::uint64_t steps_taken_ = 0;
  std::uint64_t races_ = 0;
};

}  // namespace

const Focus& race_focus() {
  static const Focus kFocus = [] {
    Focus focus{"filter-purge",
                "stall reclamation between two steps, and crowd that window",
                {kWindows.begin(), kWindows.end()},
                {kInterleaved.begin(), kInterleaved.end()}};
    focus.rows.emplace_back(word_of(Service::dir_gc));
    return focus;
  }();
  return kFocus;
}

Generator race_generator(const Rig& rig, Choices& swarm) { return Race(rig, swarm); }

}  // namespace reclaimsim::om
