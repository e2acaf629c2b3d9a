#include "properties/log/search/generator.h"

#include <algorithm>
#include <array>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "properties/log/events/events.h"
#include "properties/log/search/with_option.h"
#include "properties/log/state/state.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::log {
namespace {

enum class Move { put, erase, get, roll, step, pass, outage, fault };
constexpr std::size_t kMoveCount = target::raw(Move::fault) + 1;

// Prefixes of each other, alike but for case, awkward to quote, and longer than a small segment
// allows.
constexpr auto kKeyNames = std::to_array<std::string_view>(
    {"a", "b", "c", "d", "e", "aa", "A", "a/b", "a b", "k=#\"", "\xc3\xa9t\xc3\xa9",
     "a-key-of-twenty-eight-bytes.", "a-key-that-is-longer-than-the-smallest-segment-allows"});

constexpr std::uint32_t kNever = 1'000'000;

// What one seed is like.
struct Swarm {
  std::vector<model::Key> keys;
  std::array<std::uint32_t, kMoveCount> move_weights = {};
  std::array<std::uint32_t, target::kServiceNames.size()> service_weights = {};
  std::uint64_t picks = 1;
  // Each of these happens one time in so many.
  std::uint64_t large_value = kNever;
  std::uint64_t same_key_again = kNever;
  std::uint64_t key_falls_out_of_use = kNever;
  std::uint64_t crash_follows_work = kNever;
  std::uint64_t outage_follows_outage = kNever;
  std::uint64_t outage_moves_at_a_crash = kNever;
  std::uint64_t cluster_is_rescued = 1;
  std::uint64_t fault_is_harsh = kNever;
};

Swarm draw_swarm(Choices& choices) {
  const auto any = [&](std::initializer_list<std::uint32_t> values) {
    return choices.one_of(values);
  };
  Swarm swarm;
  const auto weigh = [&](auto& weights, auto which, std::initializer_list<std::uint32_t> values) {
    weights[target::raw(which)] = any(values);
  };
  weigh(swarm.move_weights, Move::put, {8, 16, 40});
  weigh(swarm.move_weights, Move::erase, {0, 4, 8, 16});
  weigh(swarm.move_weights, Move::get, {0, 1});
  weigh(swarm.move_weights, Move::roll, {0, 2, 6, 12});
  weigh(swarm.move_weights, Move::step, {0, 8, 24, 48});
  weigh(swarm.move_weights, Move::pass, {0, 0, 3, 10});
  weigh(swarm.move_weights, Move::outage, {0, 0, 3, 10});
  weigh(swarm.move_weights, Move::fault, {0, 1, 2, 6});
  weigh(swarm.service_weights, target::Service::cleaner, {1, 6, 12});
  weigh(swarm.service_weights, target::Service::compactor, {0, 2, 6});
  weigh(swarm.service_weights, target::Service::marker, {0, 1, 4});
  weigh(swarm.service_weights, target::Service::repair, {0, 1, 3});
  weigh(swarm.service_weights, target::Service::sweeper, {0, 1, 3});
  swarm.picks = any({1, 2, 5});
  swarm.large_value = any({2, 8, kNever});
  swarm.same_key_again = any({2, kNever});
  swarm.key_falls_out_of_use = any({1, 3, kNever});
  swarm.crash_follows_work = any({4, 16, kNever});
  swarm.outage_follows_outage = any({2, kNever});
  swarm.outage_moves_at_a_crash = any({3, 10, kNever});
  swarm.cluster_is_rescued = any({2, 6});
  swarm.fault_is_harsh = any({1, 3, kNever});
  const std::uint64_t tables = any({1, 1, 2, 3});
  const std::uint64_t names = choices.one_in(3) ? kKeyNames.size() : 5;
  for (std::uint32_t left = any({1, 2, 3, 5, 8, 20}); left > 0; --left) {
    swarm.keys.push_back({choices.below(tables), std::string(kKeyNames[choices.below(names)])});
  }
  return swarm;
}

class SwarmGenerator {
 public:
  SwarmGenerator(const model::Store& store, const target::Target& target, Choices& choices)
      : store_(store), target_(target), swarm_(draw_swarm(choices)) {}

  Event operator()(Choices& choices) {
    // Only then does recovery have to judge a replica that missed a write.
    if (std::exchange(after_write_, false) && target_.backups_up() < backups() &&
        choices.one_in(swarm_.outage_moves_at_a_crash)) {
      plan_moved_outage(choices);
    }
    // A recovery that waits has changed nothing, so it can be tried with other backups.
    if (planned_.empty() && !target_.has_master() && swarm_.outage_moves_at_a_crash != kNever &&
        !choices.one_in(8)) {
      plan_moved_outage(choices);
    }
    if (!planned_.empty()) {
      Event event = std::move(planned_.front());
      planned_.pop_front();
      return event;
    }
    // A mistake about what may go shows only in a recovery, and later work may cover it up.
    if (std::exchange(after_work_, false) && choices.one_in(swarm_.crash_follows_work)) {
      return {"crash"};
    }
    // Failures are not independent: think of a rolling restart.
    if (std::exchange(after_outage_, false) && choices.one_in(swarm_.outage_follows_outage)) {
      return outage(choices);
    }
    // Little can happen while the cluster is down, so that does not last.
    if (!store_.must_recover(target_.backups_up()) && choices.one_in(swarm_.cluster_is_rescued)) {
      return backup_up(choices);
    }
    switch (static_cast<Move>(choices.weighted(swarm_.move_weights))) {
      case Move::put:
        return put(choices);
      case Move::erase:
        return erase(choices);
      case Move::get:
        return request("get", key(choices));
      case Move::roll:
        return {"roll"};
      case Move::step:
        return background("step", choices);
      case Move::pass:
        return background("pass", choices);
      case Move::outage:
        return outage(choices);
      case Move::fault:
        break;
    }
    return choices.one_in(swarm_.fault_is_harsh) ? draw_harsh_fault_event(choices)
                                                 : draw_fault_event(choices);
  }

 private:
  static Event request(const char* word, const model::Key& key) {
    return with_option({word, {key.name}}, "table", key.table);
  }

  [[nodiscard]] std::uint32_t backups() const {
    return static_cast<std::uint32_t>(store_.limits().backups);
  }

  model::Key& key(Choices& choices) {
    if (!choices.one_in(swarm_.same_key_again)) last_key_ = choices.below(swarm_.keys.size());
    return swarm_.keys[last_key_];
  }

  Event put(Choices& choices) {
    after_write_ = true;
    const model::Key& chosen = key(choices);
    Event event = request("put", chosen);
    const std::size_t limit = store_.limits().object_bytes;
    if (chosen.name.size() + kStampBytes > limit || !choices.one_in(swarm_.large_value)) {
      return event;
    }
    const std::uint64_t most = limit - chosen.name.size();
    const std::uint64_t bytes =
        choices.one_in(3) ? choices.between(most, most + 1) : choices.between(kStampBytes, most);
    return with_option(std::move(event), "bytes", bytes);
  }

  Event erase(Choices& choices) {
    after_write_ = true;
    model::Key& chosen = key(choices);
    if (!store_.objects().contains(chosen) && !store_.objects().empty() && !choices.one_in(8)) {
      return request("delete", choices.pick(store_.objects()).first);
    }
    Event event = request("delete", chosen);
    // Few keys collide more, but then none stays deleted for long.
    if (choices.one_in(swarm_.key_falls_out_of_use)) chosen.name = std::to_string(++new_keys_);
    return event;
  }

  Event background(const char* word, Choices& choices) {
    after_work_ = true;
    const std::string service(target::kServiceNames[choices.weighted(swarm_.service_weights)]);
    return with_option({word, {service}}, "pick", choices.below(swarm_.picks));
  }

  // Some backup is down.
  Event backup_up(Choices& choices) {
    after_work_ = after_outage_ = true;
    auto backup = static_cast<std::uint32_t>(choices.below(backups()));
    while (target_.is_up(target::BackupId{backup})) backup = (backup + 1) % backups();
    return {"backup-up", {std::to_string(backup)}};
  }

  Event outage(Choices& choices) {
    if (target_.backups_up() < backups() && choices.one_in(2)) return backup_up(choices);
    after_work_ = true;
    Event down{"backup-down", {std::to_string(choices.below(backups()))}};
    return with_option(std::move(down), "after", choices.one_in(3) ? choices.below(8) : 0);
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
  Swarm swarm_;
  std::size_t last_key_ = 0;
  std::uint64_t new_keys_ = 0;
  std::deque<Event> planned_;
  bool after_write_ = false;
  bool after_work_ = false;
  bool after_outage_ = false;
};

}  // namespace

Values draw_settings(Choices& swarm) {
  Values settings;
  const auto draw = [&](const char* name, std::initializer_list<const char*> values) {
    settings[name] = swarm.one_of(values);
  };
  // Each scheme with bit vectors has as many moving parts as the other three together.
  draw("tombstones", {"plain", "conjoined", "four-field", "bit-vector", "bit-vector",
                      "tombstone-log", "tombstone-log"});
  draw("segment-versions", {"in-log", "outside-log"});
  draw("overwrite-marks", {"deferred", "deferred", "immediate"});
  draw("segment-bytes", {"128", "129", "200", "512", "512", "4096"});
  draw("backups", {"1", "2", "3", "3", "3", "4", "5"});
  draw("replicas", {"1", "2", "2", "3"});
  draw("partitions", {"1", "2", "2", "3", "7"});
  draw("cleaner-segments", {"1", "1", "2", "8"});
  draw("cleaner-entries", {"1", "3", "64", "64"});
  return settings;
}

Generator make_generator(const model::Store& store, const target::Target& target, Choices& swarm) {
  // These seeds know only the grammar, and so try what nobody thought of above.
  if (swarm.one_in(8)) return swarm_generator(event_specs(), swarm, {.weights = {{"expect", 0}}});
  return SwarmGenerator(store, target, swarm);
}

}  // namespace reclaimsim::log
