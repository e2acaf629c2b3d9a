// The focus `filter-purge`: a run is a series of races between one pass of key reclamation and a
// few short threads of concurrent work.
//
// Half of the runs schedule each race by PCT (Burckhardt, Kothari, Musuvathi and Nagarakatte,
// 2010): the runnable thread of highest priority always goes next, and at a few random points the
// running one drops below all others. The other half stall reclamation before one of its steps, and
// choose uniformly among the other threads until they are done.
#include <algorithm>
#include <array>
#include <deque>

#include "properties/om/search/generators.h"
#include "properties/om/search/moves.h"
#include "properties/om/target/service.h"

namespace reclaimsim::om {
namespace {

enum class Act : std::uint8_t {
  snapshot,
  delete_snapshot,
  purge_snapshot,
  overwrite,
  delete_key,
  rename,
  flush,
  crash,
  reclaim,
};
// The columns of the table: what can come between two steps.
constexpr auto kInterleaved =
    std::to_array<std::string_view>({"snapshot", "delete-snapshot", "purge-snapshot", "overwrite",
                                     "delete", "rename", "flush", "crash"});

struct Thread {
  std::deque<Act> acts;
  std::int64_t priority = 0;
};

class Race {
 public:
  Race(const Rig& rig, Choices& swarm)
      : rig_(rig),
        names_(draw_vocabulary(rig.target->abilities(), swarm, false)),
        by_priority_(swarm.one_in(2)) {
    names_.buckets.resize(swarm.one_in(4) ? names_.buckets.size() : 1);
    names_.careless_in_100 = 0;
  }

  Event operator()(Choices& choices) {
    Moves moves(rig_, names_, choices);
    if (rig_.model.buckets.size() < names_.buckets.size()) return moves.create_bucket();
    std::erase_if(threads_, [](const Thread& thread) { return thread.acts.empty(); });
    if (threads_.empty() && before_race_.empty()) {
      // Damage to quota or sizes shows only once everything is reclaimed.
      if (++races_ % kRacesBetweenChecks == 0) return {"settle"};
      if (rig_.target->is_midway(service_)) return {"pass", moves.step(service_).arguments};
      plan_race(choices);
    }
    if (!before_race_.empty()) return perform(take_first(before_race_), moves);
    const Act act = take_first(take_turn(choices).acts);
    return act == Act::reclaim ? reclaim(moves, choices) : perform(act, moves);
  }

 private:
  static constexpr std::uint64_t kRacesBetweenChecks = 4;
  static constexpr std::size_t kMostSnapshots = 3;

  void plan_race(Choices& choices) {
    const bool can_deep_clean = rig_.has(Service::deep_clean) && rig_.target->awaits_deep_clean();
    service_ = can_deep_clean && choices.one_in(4) ? Service::deep_clean : Service::key_gc;
    // Something for the pass to find.
    before_race_ = {Act::overwrite, Act::flush};
    const std::size_t pass_steps = kWindows.size() + 1;
    threads_ = {
        {std::deque(pass_steps, Act::reclaim)}, {snapshot_acts(choices)}, {writer_acts(choices)}};
    if (choices.one_in(3)) threads_.push_back({{choices.one_in(4) ? Act::crash : Act::flush}});
    std::uint64_t steps = 0;
    for (const Thread& thread : threads_) steps += thread.acts.size();
    for (Thread& thread : threads_)
      thread.priority = static_cast<std::int64_t>(choices.below(1000));
    // Reclamation starts, since what comes before it is no race.
    threads_.front().priority = 1000;
    changes_ = {choices.between(1, kWindows.size())};
    for (std::uint64_t more = choices.below(3); more > 0; --more)
      changes_.push_back(choices.below(steps));
    steps_taken_ = 0;
  }

  [[nodiscard]] std::deque<Act> snapshot_acts(Choices& choices) const {
    const std::size_t count = kept_snapshots(rig_);
    if (choices.below(count + 1) < 2) return {Act::snapshot};
    if (count > kMostSnapshots || choices.one_in(3))
      return {Act::delete_snapshot, Act::purge_snapshot};
    if (choices.one_in(2)) return {Act::snapshot, Act::delete_snapshot, Act::purge_snapshot};
    return {Act::delete_snapshot, Act::snapshot};
  }

  static std::deque<Act> writer_acts(Choices& choices) {
    std::deque<Act> acts(choices.between(1, 3));
    for (Act& act : acts)
      act = choices.one_of({Act::overwrite, Act::overwrite, Act::delete_key, Act::rename});
    return acts;
  }

  static Act take_first(std::deque<Act>& acts) {
    const Act act = acts.front();
    acts.pop_front();
    return act;
  }

  // One event for all the steps that reclamation takes before it must give way.
  Event reclaim(Moves& moves, Choices& choices) {
    std::deque<Act>& left = threads_.front().acts;
    while (!left.empty() && std::ranges::find(changes_, steps_taken_) == changes_.end()) {
      left.pop_front();
      count_step(threads_.front());
    }
    Event event = moves.step(service_);
    if (left.empty() && !choices.one_in(4)) return {"pass", event.arguments};
    // The nearest step at which the target can stop.
    const auto steps = steps_of(service_);
    for (std::size_t at = kWindows.size() - left.size(); at < steps.size(); ++at) {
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
    running.priority = -static_cast<std::int64_t>(steps_taken_);
  }

  Thread& take_turn(Choices& choices) {
    Thread* next = &threads_.front();
    if (by_priority_) {
      next = &*std::ranges::max_element(threads_, {}, &Thread::priority);
    } else if (steps_taken_ >= changes_.front() && threads_.size() > 1) {
      next = &threads_[choices.between(1, threads_.size() - 1)];
    }
    count_step(*next);
    return *next;
  }

  Event perform(Act act, Moves& moves) const {
    switch (act) {
      case Act::snapshot:
        return moves.new_snapshot();
      case Act::delete_snapshot:
        return moves.delete_snapshot();
      case Act::purge_snapshot:
        return {"pass", {"snapshot-gc"}};
      case Act::overwrite:
        return moves.overwrite();
      case Act::delete_key:
        return moves.delete_key();
      case Act::rename:
        return moves.rename();
      case Act::flush:
        return {"flush"};
      case Act::crash:
        return moves.fault();
      case Act::reclaim:
        break;
    }
    return moves.step(service_);
  }

  const Rig& rig_;
  Vocabulary names_;
  bool by_priority_;
  Service service_ = Service::key_gc;
  std::deque<Act> before_race_;
  std::vector<Thread> threads_;         // reclamation first, while it lasts
  std::vector<std::uint64_t> changes_;  // after how many steps the running thread gives way
  std::uint64_t steps_taken_ = 0;
  std::uint64_t races_ = 0;
};

}  // namespace

const Focus& race_focus() {
  static const Focus kFocus{"filter-purge",
                            "stall reclamation between two steps, and crowd that window",
                            {kWindows.begin(), kWindows.end()},
                            {kInterleaved.begin(), kInterleaved.end()}};
  return kFocus;
}

Generator race_generator(const Rig& rig, Choices& swarm) { return Race(rig, swarm); }

}  // namespace reclaimsim::om
