// The default generator. Beside single events it makes patterns of several, for the shapes that
// races have and that chance alone seldom deals:
//  - a service stalls between two of its steps while everything else goes on;
//  - something comes and soon goes, so that a later look finds the world as it was;
//  - requests that were on their way arrive after the thing that they name has gone;
//  - a request is refused, and others follow it before the flush, which must not see a trace of it.
// A pattern puts what is to follow in one queue.
#include <deque>
#include <map>
#include <utility>
#include <variant>

#include "properties/om/events/operation.h"
#include "properties/om/search/generators.h"

namespace reclaimsim::om {
namespace {

// Room enough, at the end of a seed, to delete and expire everything.
constexpr std::uint64_t kEventsToEmptyTheStore = 40;

enum class Pattern {
  single,
  step,
  stall,
  pass,
  visit,
  farewell,
  downgrade,
  restore,
  settle,
  drain,
  refusal
};
// In that order. A single event weighs as much as all operations together.
constexpr auto kPatternWeights = std::to_array<kit::Weight>({{},
                                                             {20},
                                                             {36},
                                                             {12},
                                                             {2},
                                                             {1, Topic::buckets},
                                                             {40, Topic::legacy},
                                                             {2, Topic::backups},
                                                             {1},
                                                             {1},
                                                             {}});

constexpr std::uint32_t kRefusalWeight = 32;

// Those that seldom have work get more of the turns when they do.
kit::Weight weight_of(Service service) {
  if (expires(service)) return {4, Topic::expiry, kit::kVital};
  if (service == Service::compaction) return {32, {}, kit::kVital};
  if (service == Service::deep_clean) return {24, {}, kit::kVital};
  return {service == Service::snapshot_gc ? 7U : 10U, {}, kit::kVital};
}

// Their passes are rare and always run to the end, so each step can be given the same chance.
bool rewrites_snapshots(Service service) {
  return service == Service::compaction || service == Service::snapshot_gc;
}

bool is_request_on_keys(const Event& event) {
  if (event.word == "settle" || event.word == "tick" || event.word.ends_with("snapshot"))
    return false;
  return operations().of(event.word).spec.role == EventSpec::Role::request;
}

// What can wait in the queue, beside an event. All but the first stay until they have reached an
// end.
struct AnyEvent {};
struct DrainStore {
  bool buckets_too = false;
};
struct DrainBucket {
  std::string name;
};
struct StepAndStall {
  Service service;
};
struct CatchUp {  // the services that have work do it
  bool stepwise = false;
  std::uint64_t turns = 0;
  std::optional<Service> service = {};
};
using Queued = std::variant<Event, AnyEvent, DrainStore, DrainBucket, StepAndStall, CatchUp>;

class MixGenerator {
 public:
  // `on_files` takes up, whatever else is drawn, the topics that need a disk.
  MixGenerator(const Rig& rig, Choices& swarm, bool on_files)
      : rig_(rig),
        swarm_(swarm),
        names_(draw_vocabulary(rig.target->abilities(), swarm, swarm_.has(Topic::directories))) {
    // Compaction changes nothing that a client sees, unless it is cut short.
    if (on_files || (rig.config->compaction && rig.has(Service::compaction)))
      swarm_.set(Topic::disk_faults, true);
    if (on_files) swarm_.set(Topic::diffs, true);
  }

  Event operator()(Choices& choices) {
    Event event = next_event(choices);
    if (rig_.target->abilities().is_adapter && is_request_on_keys(event))
      latest_requests_[event.word] = event;
    return event;
  }

 private:
  Event next_event(Choices& choices) {
    Drawer draw(rig_, swarm_, names_, choices);
    if (events_until_new_weights_-- == 0) {
      events_until_new_weights_ = choices.between(20, 150);
      draw_weights(choices);
      if (const std::optional<Event> due = due_compaction(rig_)) return *due;
    }
    if (++events_ == rig_.target->abilities().events_per_seed - kEventsToEmptyTheStore &&
        choices.one_in(4)) {
      stalls_.clear();
      queue_.emplace_back(DrainStore{.buckets_too = true});
    }
    for (;;) {
      const bool queue_needs_no_bucket =
          !queue_.empty() && (std::holds_alternative<Event>(queue_.front()) ||
                              std::holds_alternative<DrainStore>(queue_.front()));
      if (!queue_needs_no_bucket && rig_.model.buckets.size() < names_.buckets.size() &&
          (rig_.model.buckets.empty() || choices.one_in(8))) {
        return draw.event("bucket");
      }
      if (queue_.empty()) break;
      Queued next = std::move(queue_.front());
      queue_.pop_front();
      if (auto event = std::visit([&](auto& each) { return take(each, draw); }, next))
        return *event;
    }
    for (auto& [service, events_left] : stalls_) {
      if (events_left-- == 0) return resume(service, choices);
    }
    return begin_pattern(draw);
  }

  void draw_weights(Choices& choices) {
    event_weights_ = swarm_.weigh(operations().weights(), choices);
    pattern_weights_ = swarm_.weigh(kPatternWeights, choices);
    // Our own server refuses before it changes anything, so only others are asked.
    if (rig_.target->abilities().is_adapter) pattern_weights_.back() = kRefusalWeight;
    for (const std::uint32_t weight : event_weights_) pattern_weights_.front() += weight;
    std::array<kit::Weight, kServices.size()> usual;
    std::ranges::transform(kServices, usual.begin(), weight_of);
    service_weights_ = swarm_.weigh(usual, choices);
  }

  Event any_event(Drawer& draw) const {
    return operations().draw(event_weights_, draw.choices, draw);
  }

  // Now or after a flush.
  [[nodiscard]] bool may_work(Service service) const {
    if (!rig_.has(service) || stalls_.contains(service)) return false;
    if (rig_.target->is_midway(service)) return true;
    if (service == Service::open_key_gc) return !rig_.model.writers.empty();
    if (service == Service::upload_gc) return !rig_.model.uploads.empty();
    return rig_.target->may_have_work(service);
  }

  std::optional<Service> any_service(Choices& choices) const {
    std::array<std::uint32_t, kServices.size()> weights = {};
    for (std::size_t each = 0; each < weights.size(); ++each) {
      if (service_weights_[each] > 0 && may_work(kServices[each]))
        weights[each] = service_weights_[each];
    }
    if (std::ranges::none_of(weights, std::identity())) return std::nullopt;
    return kServices[choices.weighted(weights)];
  }

  Event begin_pattern(Drawer& draw) {
    Choices& choices = draw.choices;
    const auto chosen = static_cast<Pattern>(choices.weighted(pattern_weights_));
    if (chosen == Pattern::visit) return come_and_go(draw);
    if (chosen == Pattern::refusal) return refuse_and_go_on(draw);
    if (chosen == Pattern::farewell) {
      queue_.emplace_back(DrainBucket{draw.bucket_name});
      queue_end(draw.event("delete-bucket"), draw);
    }
    if (chosen == Pattern::downgrade) return rolling_downgrade(draw);
    if (chosen == Pattern::restore) return back_up_or_restore(choices);
    if ((chosen == Pattern::settle || chosen == Pattern::drain) && stalls_.empty()) {
      if (chosen == Pattern::drain && choices.one_in(3)) queue_.emplace_back(DrainStore{});
      return {"settle"};
    }
    const bool is_request = chosen == Pattern::single || chosen == Pattern::farewell;
    const std::optional<Service> service = is_request ? std::nullopt : any_service(choices);
    if (!service) return any_event(draw);
    if (chosen == Pattern::pass) return pass_of(*service);
    Event step = step_of(*service);
    if (chosen != Pattern::stall) return step;
    const std::vector<std::string>& stops = rig_.target->abilities().services.at(*service);
    if (rewrites_snapshots(*service) && !stops.empty()) step.options["until"] = choices.pick(stops);
    queue_.emplace_back(std::move(step));
    queue_.emplace_back(StepAndStall{*service});
    // A pass begins only on what is flushed.
    return {"flush"};
  }

  // Each gives the next event of what was queued, or none at its end.
  static std::optional<Event> take(Event& event, Drawer& /*draw*/) { return std::move(event); }
  std::optional<Event> take(AnyEvent /*any*/, Drawer& draw) const { return any_event(draw); }

  std::optional<Event> take(DrainStore drain, Drawer& draw) {
    const std::optional<Event> event = draw.drain_store();
    if (event) {
      queue_.emplace_front(drain);
    } else if (drain.buckets_too && rig_.can("delete-bucket")) {
      queue_.emplace_front(Event{"settle"});
      for (const auto& [name, bucket] : rig_.model.buckets)
        queue_.emplace_front(Event{"delete-bucket", {name}});
    }
    return event.value_or(Event{"settle"});
  }

  std::optional<Event> take(const DrainBucket& drain, Drawer& draw) {
    std::optional<Event> event = draw.drain_bucket(drain.name);
    if (event) queue_.emplace_front(drain);
    return event;
  }

  // Step by step, what follows may come at any step of any service, or before that step's flush.
  std::optional<Event> take(CatchUp work, Drawer& draw) {
    if (!work.service) work.service = any_service(draw.choices);
    if (work.turns-- == 0 || !work.service || !may_work(*work.service)) return std::nullopt;
    if (!work.stepwise) {
      queue_.emplace_front(CatchUp{false, work.turns});
      return pass_of(*work.service);
    }
    queue_.emplace_front(work);
    queue_.emplace_front(step_of(*work.service));
    return Event{"flush"};
  }

  std::optional<Event> take(StepAndStall stepping, Drawer& draw) {
    const Service service = stepping.service;
    Choices& choices = draw.choices;
    if (!rig_.target->is_midway(service)) return std::nullopt;
    if (!rewrites_snapshots(service) && !choices.one_in(3)) {
      queue_.emplace_front(stepping);
      return step_of(service);
    }
    stalls_[service] = choices.below(choices.one_of<std::uint64_t>({2, 8, 24}));
    if (swarm_.has(Topic::disk_faults) && choices.one_in(rewrites_snapshots(service) ? 2 : 16)) {
      // The crash frees its locks, and another service is the first to see what it left.
      queue_pass(choices.one_of({Service::key_gc, Service::key_gc, Service::deep_clean}));
      return draw.event("fault");
    }
    // What a stalled service has seen is what it must not rely on.
    if (rig_.target->holds_decisions() && choices.one_in(6)) return come_and_go(draw);
    // Key reclamation is always at work. The others seldom are, so more is made of it.
    if (!choices.one_in(service == Service::key_gc ? 24 : 2)) return any_event(draw);
    queue_pass(Service::snapshot_gc);
    return draw.delete_snapshot_near(service);
  }

  Event resume(Service service, Choices& choices) {
    stalls_.erase(service);
    // A leak shows only in `settle`, and later events may well mend it.
    if (choices.one_in(service == Service::key_gc ? 12 : 2)) queue_.emplace_back(Event{"settle"});
    return pass_of(service);
  }

  // Each kind of thing that this seed makes has the same chance, however common it is.
  Event come_and_go(Drawer& draw) {
    std::vector<const Operation*> makers;
    for (const Operation& each : operations().all()) {
      if (each.traits != nullptr && swarm_.has(each.weight.topic)) makers.push_back(&each);
    }
    const std::string& word = draw.choices.pick(makers)->spec.word;
    Event coming = word == "snapshot" ? draw.new_snapshot() : draw.event(word);
    const Undo undo = operations().of(coming.word).traits;
    if (undo == nullptr) return coming;
    queue_any(draw.choices.below(3));
    queue_end(undo(coming), draw);
    return coming;
  }

  // Requests that are sent again, or drawn without care, are mostly refused once their surroundings
  // have changed. What one leaves in a cache shows to the next write, and is gone at the flush.
  Event refuse_and_go_on(Drawer& draw) {
    Choices& choices = draw.choices;
    Vocabulary careless = names_;
    careless.careless_in_100 = 50;
    Drawer reckless(rig_, swarm_, careless, choices);
    queue_.emplace_back(Event{"flush"});
    for (std::uint64_t count = choices.between(2, 6); count > 0; --count) {
      const bool is_new = latest_requests_.empty() || choices.one_in(3);
      queue_.emplace_back(is_new ? any_event(reckless) : choices.pick(latest_requests_).second);
    }
    for (std::uint64_t count = choices.between(1, 3); count > 0; --count)
      queue_.emplace_back(draw.event("put"));
    queue_.insert(queue_.end(), {Event{"flush"}, Event{"list", {draw.bucket_name}}});
    return draw.event(choices.one_of({"delete", "delete-dir", "rename"}));
  }

  void queue_end(Event end, Drawer& draw) {
    queue_catching_up(draw.choices);
    queue_.emplace_back(std::move(end));
    // Drawn now, while the thing is still there.
    for (std::uint64_t late = draw.choices.below(3); late > 0; --late)
      queue_.emplace_back(any_event(draw));
    queue_catching_up(draw.choices);
  }

  void queue_catching_up(Choices& choices) {
    const bool stepwise = choices.one_in(3);
    queue_.emplace_back(CatchUp{stepwise, choices.below(stepwise ? 16 : 7)});
  }

  Event back_up_or_restore(Choices& choices) {
    backed_up_ = !backed_up_;
    if (backed_up_) {
      if (!swarm_.has(Topic::disk_faults) || choices.one_in(2)) return {"backup"};
      return {"backup", {}, {{"at", "crash"}}};
    }
    if (choices.one_in(2)) queue_.emplace_back(Event{"settle"});
    return {"restore"};
  }

  // Now and then the old server stays.
  Event rolling_downgrade(Drawer& draw) {
    if (!rig_.old_server && !draw.choices.one_in(12)) {
      queue_any(draw.choices.between(1, 3));
      queue_.emplace_back(Event{"server", {"new"}});
    }
    return draw.event("server");
  }

  void queue_pass(Service service) {
    if (!stalls_.contains(service)) queue_.emplace_back(pass_of(service));
  }
  void queue_any(std::uint64_t count) { queue_.insert(queue_.end(), count, AnyEvent{}); }

  const Rig& rig_;
  kit::Swarm swarm_;
  Vocabulary names_;
  std::vector<std::uint32_t> event_weights_;
  std::vector<std::uint32_t> pattern_weights_;
  std::vector<std::uint32_t> service_weights_;
  std::deque<Queued> queue_;
  std::map<std::string, Event> latest_requests_;  // of each word
  // The services that are left waiting, and for how many more events.
  boost::container::flat_map<Service, std::uint64_t> stalls_;
  std::uint64_t events_until_new_weights_ = 0;
  std::uint64_t events_ = 0;
  bool backed_up_ = false;
};

}  // namespace

Generator swarm_generator(const Rig& rig, Choices& swarm) {
  return MixGenerator(rig, swarm, false);
}

Focus rocksdb_focus() {
  return {"rocksdb",
          "favour what the in-memory store cannot show: disk faults, compaction and diffs"};
}

Generator rocksdb_generator(const Rig& rig, Choices& swarm) {
  return MixGenerator(rig, swarm, true);
}

}  // namespace reclaimsim::om
