// The default generator. Beside single moves it makes patterns of several events, for the two
// shapes that races have and that chance alone seldom deals:
//  - a stall leaves a service between two of its steps while everything else goes on;
//  - an ABA change is made and soon undone, so that a later look finds the world as it was.
// A pattern puts what is to follow in one queue.
#include <deque>
#include <utility>
#include <variant>

#include "properties/om/search/generators.h"
#include "properties/om/search/mix.h"
#include "properties/om/target/service.h"

namespace reclaimsim::om {
namespace {

// Room enough, at the end of a seed, to delete and expire everything.
constexpr std::uint64_t kEventsToEmptyTheStore = 40;

Event whole_pass(Service service) { return {"pass", {std::string(word_of(service))}}; }

// Their passes are rare and always run to the end, so each step can be given the same chance.
bool rewrites_snapshots(Service service) {
  return service == Service::compaction || service == Service::snapshot_gc;
}

// What can wait in the queue, beside an event. The last three stay until they have reached an end.
struct AnyMove {};
struct DrainStore {
  bool buckets_too = false;
};
struct RecreateBucket {
  std::string name;
};
struct Advance {
  Service service;
};
using Queued = std::variant<Event, AnyMove, DrainStore, RecreateBucket, Advance>;

class Swarm {
 public:
  Swarm(const Rig& rig, Choices& swarm, bool on_files)
      : rig_(rig),
        mix_(rig, swarm, on_files),
        names_(draw_vocabulary(rig.target->abilities(), swarm, mix_.has(Topic::directories))) {}

  Event operator()(Choices& choices) {
    Moves moves(rig_, names_, choices);
    if (events_until_new_weights_-- == 0) {
      events_until_new_weights_ = choices.between(20, 150);
      mix_.draw_weights(choices);
      if (const std::optional<Event> due = moves.due_compaction()) return *due;
    }
    if (++events_ == kEventsPerSeed - kEventsToEmptyTheStore && choices.one_in(4)) {
      stalls_.clear();
      queue_.emplace_back(DrainStore{.buckets_too = true});
    }
    const bool queue_needs_no_bucket =
        !queue_.empty() && (std::holds_alternative<Event>(queue_.front()) ||
                            std::holds_alternative<DrainStore>(queue_.front()));
    if (!queue_needs_no_bucket && rig_.model.buckets.size() < names_.buckets.size() &&
        (rig_.model.buckets.empty() || choices.one_in(8))) {
      return moves.create_bucket();
    }
    if (!queue_.empty()) return take_queued(moves, choices);
    for (auto& [service, events_left] : stalls_) {
      if (events_left-- == 0) return resume(service, choices);
    }
    return begin_pattern(moves, choices);
  }

 private:
  Event take_queued(Moves& moves, Choices& choices) {
    Queued next = std::move(queue_.front());
    queue_.pop_front();
    if (auto* event = std::get_if<Event>(&next)) return std::move(*event);
    if (const auto* bucket = std::get_if<RecreateBucket>(&next))
      return recreate_bucket(bucket->name, moves, choices);
    if (const auto* pass = std::get_if<Advance>(&next))
      return advance(pass->service, moves, choices);
    if (std::holds_alternative<AnyMove>(next)) return mix_.move(moves, choices);
    const std::optional<Event> event = moves.drain_store();
    if (event) {
      queue_.push_front(std::move(next));
    } else if (std::get<DrainStore>(next).buckets_too && rig_.can("delete-bucket")) {
      queue_.emplace_front(Event{"settle"});
      for (const auto& [name, bucket] : rig_.model.buckets)
        queue_.emplace_front(Event{"delete-bucket", {name}});
    }
    return event.value_or(Event{"settle"});
  }

  Event begin_pattern(Moves& moves, Choices& choices) {
    const Pattern chosen = mix_.pattern(choices);
    if (chosen == Pattern::transient_snapshot) return transient_snapshot(moves, choices);
    if (chosen == Pattern::rolling_downgrade) return rolling_downgrade(moves, choices);
    if (chosen == Pattern::recreated_bucket)
      return recreate_bucket(choices.pick(rig_.model.buckets).first, moves, choices);
    if (chosen == Pattern::restore) return back_up_or_restore(choices);
    if ((chosen == Pattern::settle || chosen == Pattern::drain) && stalls_.empty()) {
      if (chosen == Pattern::drain && choices.one_in(3)) queue_.emplace_back(DrainStore{});
      return {"settle"};
    }
    const std::optional<Service> service =
        chosen == Pattern::move ? std::nullopt : mix_.service(choices, stalls_);
    if (!service) return mix_.move(moves, choices);
    if (chosen == Pattern::pass) return whole_pass(*service);
    Event step = moves.step(*service);
    if (chosen != Pattern::stall) return step;
    const std::vector<std::string>& stops = rig_.target->abilities().services.at(*service);
    if (rewrites_snapshots(*service) && !stops.empty()) step.options["until"] = choices.pick(stops);
    queue_.emplace_back(std::move(step));
    queue_.emplace_back(Advance{*service});
    // A pass begins only on what is flushed.
    return {"flush"};
  }

  // Steps on, and may stall after any step.
  Event advance(Service service, Moves& moves, Choices& choices) {
    if (!rig_.target->is_midway(service)) return begin_pattern(moves, choices);
    if (!rewrites_snapshots(service) && !choices.one_in(3)) {
      queue_.emplace_front(Advance{service});
      return moves.step(service);
    }
    stalls_[service] = choices.below(choices.one_of<std::uint64_t>({2, 8, 24}));
    if (mix_.has(Topic::disk_faults) && choices.one_in(rewrites_snapshots(service) ? 2 : 16)) {
      // The crash frees its locks, and another service is the first to see what it left.
      queue_pass(choices.one_of({Service::key_gc, Service::key_gc, Service::deep_clean}));
      return moves.fault();
    }
    // What a stalled service has seen of the snapshots is what it must not rely on.
    if (rig_.target->holds_decisions() && choices.one_in(16))
      return transient_snapshot(moves, choices);
    // Key reclamation is always at work. The others seldom are, so more is made of it.
    if (!choices.one_in(service == Service::key_gc ? 24 : 2)) return mix_.move(moves, choices);
    queue_pass(Service::snapshot_gc);
    return moves.delete_snapshot_near(service);
  }

  Event resume(Service service, Choices& choices) {
    stalls_.erase(service);
    // A leak shows only in `settle`, and later events may well mend it.
    if (choices.one_in(service == Service::key_gc ? 12 : 2)) queue_.emplace_back(Event{"settle"});
    return whole_pass(service);
  }

  // It goes with its dead versions unreclaimed and its writers open, and its name is used again.
  Event recreate_bucket(const std::string& name, Moves& moves, Choices& choices) {
    if (std::optional<Event> event = moves.drain_bucket(name)) {
      queue_.emplace_front(RecreateBucket{name});
      return *event;
    }
    // Step by step, so that the request may come before the last purge, or before its flush.
    if (rig_.target->unpurged() > 0 && !choices.one_in(12)) {
      queue_.emplace_front(RecreateBucket{name});
      queue_.emplace_front(Event{"step", {"snapshot-gc"}});
      return {"flush"};
    }
    if (choices.one_in(2)) return {"delete-bucket", {name}};
    for (std::size_t left = kept_snapshots(rig_); left > 0; --left)
      queue_pass(Service::snapshot_gc);
    queue_.emplace_back(Event{"delete-bucket", {name}});
    // Requests that were on their way.
    for (std::uint64_t late = choices.below(4); late > 0; --late)
      queue_.emplace_back(mix_.move(moves, choices));
    return {"flush"};
  }

  Event transient_snapshot(Moves& moves, Choices& choices) {
    Event creation = moves.new_snapshot();
    queue_moves(choices.below(3));
    for (const Service service : {Service::dir_gc, Service::deep_clean, Service::deep_clean}) {
      if (!choices.one_in(4)) queue_pass(service);
    }
    queue_.emplace_back(Event{"delete-snapshot", creation.arguments});
    queue_moves(choices.below(2));
    queue_pass(Service::snapshot_gc);
    return creation;
  }

  Event back_up_or_restore(Choices& choices) {
    backed_up_ = !backed_up_;
    if (backed_up_) {
      if (!mix_.has(Topic::disk_faults) || choices.one_in(2)) return {"backup"};
      return {"backup", {}, {{"at", "crash"}}};
    }
    if (choices.one_in(2)) queue_.emplace_back(Event{"settle"});
    return {"restore"};
  }

  // Now and then the old server stays.
  Event rolling_downgrade(Moves& moves, Choices& choices) {
    if (rig_.old_server || choices.one_in(12)) return moves.switch_server();
    queue_moves(choices.between(1, 3));
    queue_.emplace_back(Event{"server", {"new"}});
    return moves.switch_server();
  }

  void queue_pass(Service service) {
    if (!stalls_.contains(service)) queue_.emplace_back(whole_pass(service));
  }
  void queue_moves(std::uint64_t count) { queue_.insert(queue_.end(), count, AnyMove{}); }

  const Rig& rig_;
  Mix mix_;
  Vocabulary names_;
  std::deque<Queued> queue_;
  Stalls stalls_;
  std::uint64_t events_until_new_weights_ = 0;
  std::uint64_t events_ = 0;
  bool backed_up_ = false;
};

}  // namespace

Values draw_settings(std::string_view focus, Choices& choices) {
  if (focus == benchmark_focus().name) return {{"compaction", "off"}};
  const bool races = focus == race_focus().name;
  Values settings;
  if (choices.one_in(races ? 5 : 3)) settings["reclaim"] = "fallback";
  if (choices.one_in(2)) settings["gc-batch"] = choices.one_of({"1", "2", "3"});
  if (choices.one_in(6)) settings["snapshot-cache"] = choices.one_of({"1", "2"});
  if (races || choices.one_in(focus.empty() ? 2 : 4)) {
    settings["compaction"] = "off";
  } else if (choices.one_in(3)) {
    settings["rewrite-first"] = "off";
  }
  if (races) return settings;
  if (choices.one_in(10)) settings["snapshot-limit"] = choices.one_of({"2", "3", "4"});
  if (choices.one_in(16)) settings["server"] = "old";
  if (choices.one_in(3)) settings["mpu"] = "v1";
  if (choices.one_in(3)) settings["request-bytes"] = choices.one_of({"1", "100", "400"});
  if (choices.one_in(5)) settings["auto-flush"] = "on";
  if (choices.one_in(3)) settings["sst-bytes"] = choices.one_of({"1", "300"});
  return settings;
}

Generator swarm_generator(const Rig& rig, Choices& swarm) { return Swarm(rig, swarm, false); }

Focus rocksdb_focus() {
  return {"rocksdb", "favour what the memory twin cannot show: disk faults, compaction and diffs"};
}

Generator rocksdb_generator(const Rig& rig, Choices& swarm) { return Swarm(rig, swarm, true); }

}  // namespace reclaimsim::om
