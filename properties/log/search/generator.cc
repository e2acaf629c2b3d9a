#include "properties/log/search/generator.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "properties/log/events/operation.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::log {
namespace {

class ClusterGenerator {
 public:
  ClusterGenerator(const model::Store& store, const target::Target& target, Choices& choices)
      : store_(store),
        target_(target),
        habits_(choices),
        weights_(habits_.swarm.weigh(operations().weights(), choices)),
        crash_after_work_odds_(choices.one_of<std::uint64_t>({4, 16, kNever})),
        second_outage_odds_(choices.one_of<std::uint64_t>({2, kNever})),
        moved_outage_odds_(choices.one_of<std::uint64_t>({3, 10, kNever})),
        rescue_odds_(choices.one_of({2, 6})) {}

  Event operator()(Choices& choices) {
    // Only then does recovery have to judge a replica that missed a write.
    if (std::exchange(after_write_, false) && target_.backups_up() < backups() &&
        choices.one_in(moved_outage_odds_)) {
      plan_moved_outage(choices);
    }
    // A recovery that waits has changed nothing, so it can be tried with other backups.
    if (planned_.empty() && !target_.has_master() && moved_outage_odds_ != kNever &&
        !choices.one_in(8)) {
      plan_moved_outage(choices);
    }
    if (!planned_.empty()) {
      Event event = std::move(planned_.front());
      planned_.pop_front();
      return event;
    }
    // A mistake about what may go shows only in a recovery, and later work may cover it up.
    if (std::exchange(after_work_, false) && choices.one_in(crash_after_work_odds_)) {
      return {"crash"};
    }
    Event event = draw(choices);
    after_write_ = event.word == "put" || event.word == "delete";
    after_work_ = event.word == "step" || event.word == "pass" || event.word.starts_with("backup");
    after_outage_ = event.word == "backup-up";
    return event;
  }

 private:
  Event draw(Choices& choices) {
    Drawer drawer{store_, target_, habits_, choices};
    // Failures are not independent: think of a rolling restart.
    if (after_outage_ && choices.one_in(second_outage_odds_)) {
      return operations().draw("backup-down", drawer);
    }
    // Little can happen while the cluster is down, so that does not last.
    if (!store_.must_recover(target_.backups_up()) && choices.one_in(rescue_odds_)) {
      return operations().draw("backup-up", drawer);
    }
    return operations().draw(weights_, choices, drawer);
  }

  [[nodiscard]] std::uint32_t backups() const {
    return static_cast<std::uint32_t>(store_.limits().backups);
  }

  // The backups that were down come back. Enough others go to hide all that replaced them, some
  // only once the recovery has begun.
  void plan_moved_outage(Choices& choices) {
    std::vector<std::uint32_t> up;
    std::vector<std::uint32_t> down;
    for (std::uint32_t backup = 0; backup < backups(); ++backup) {
      (target_.is_up(target::BackupId{backup}) ? up : down).push_back(backup);
    }
    const std::size_t replicas = store_.limits().replicas;
    for (auto left = std::min({replicas, backups() - replicas, up.size()}); left > 0; --left) {
      std::swap(up[choices.below(up.size())], up.back());
      planned_.push_back(with_option({"backup-down", {std::to_string(up.back())}}, "after",
                                     choices.one_in(2) ? choices.below(6) : 0));
      up.pop_back();
    }
    for (const std::uint32_t backup : down)
      planned_.push_back({"backup-up", {std::to_string(backup)}});
    if (target_.has_master()) planned_.push_back({"crash"});
  }

  const model::Store& store_;
  const target::Target& target_;
  Habits habits_;
  std::vector<std::uint32_t> weights_;
  std::uint64_t crash_after_work_odds_;
  std::uint64_t second_outage_odds_;
  std::uint64_t moved_outage_odds_;
  std::uint64_t rescue_odds_;
  std::deque<Event> planned_;
  bool after_write_ = false;
  bool after_work_ = false;
  bool after_outage_ = false;
};

}  // namespace

Generator make_generator(const model::Store& store, const target::Target& target, Choices& swarm) {
  // These seeds know only the grammar, and so try what nobody thought of above.
  if (swarm.one_in(8))
    return swarm_generator(operations().specs(), swarm, {.weights = {{"expect", 0}}});
  return ClusterGenerator(store, target, swarm);
}

}  // namespace reclaimsim::log
