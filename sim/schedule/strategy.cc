#include "sim/schedule/strategy.h"

#include <algorithm>
#include <array>
#include <limits>
#include <unordered_map>

#include "reclaimsim/hasher.h"
#include "reclaimsim/kit/priorities.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim::schedule {
namespace {

using threads::Pause;
using threads::Thread;

bool is_main(const Moment& moment) { return &moment.thread == moment.scheduler.main(); }

std::uint64_t hash_site(std::uint64_t salt, const Place& place) {
  Hasher site;
  site.add(salt);
  site.add(static_cast<std::uint64_t>(place.action));
  site.add(place.key());
  return site.finish().low;
}

class SeededStrategy : public Strategy {
 public:
  SeededStrategy(Choices& swarm, bool enters_rocksdb)
      : choices_(swarm.below(std::numeric_limits<std::uint64_t>::max())),
        enters_rocksdb_(enters_rocksdb) {}

  [[nodiscard]] bool enters_rocksdb() const override { return enters_rocksdb_; }

 protected:
  // RocksDB has some twenty times the places of the code that calls it.
  bool strikes(const Moment& moment, std::uint64_t odds) {
    return choices_.one_in(moment.place.of == Function::Of::rocksdb ? 24 * odds : odds);
  }

  // Any thread but main can stay paused while further events come, and needs no rival now.
  std::optional<Pause> pause_for_any(const Moment& moment) {
    const std::vector<Thread*> rivals = moment.rivals();
    if (!is_main(moment) && (rivals.empty() || choices_.one_in(2))) return Pause{};
    if (rivals.empty()) return std::nullopt;
    return Pause{choices_.pick(rivals)};
  }

  Prng choices_;

 private:
  bool enters_rocksdb_;
};

// Best for races that take one or two switches anywhere in a wide window.
class RandomWalk final : public SeededStrategy {
 public:
  RandomWalk(Choices& swarm, bool enters_rocksdb)
      : SeededStrategy(swarm, enters_rocksdb), odds_(swarm.one_of({2U, 4U, 8U, 16U, 64U})) {}

  std::optional<Pause> decide(const Moment& moment) override {
    return strikes(moment, odds_) ? pause_for_any(moment) : std::nullopt;
  }

 private:
  std::uint64_t odds_;
};

// A thread drops at a rate, which spares PCT's estimate of the run's length.
class ByPriority final : public SeededStrategy {
 public:
  ByPriority(Choices& swarm, bool enters_rocksdb)
      : SeededStrategy(swarm, enters_rocksdb), odds_(swarm.one_of({8U, 32U, 128U})) {}

  std::optional<Pause> decide(const Moment& moment) override {
    const bool drops = strikes(moment, odds_);
    if (drops) priorities_.put_last(moment.thread.name);
    std::int64_t highest = priority_of(moment.thread);
    std::optional<Pause> pause;
    // Main has the next event to run, so it is a rival also while it waits for this one to end.
    const Thread& main = *moment.scheduler.main();
    if (main.wait.what == threads::Wait::For::idleness && priority_of(main) > highest &&
        (drops || moment.place.action == threads::Action::wake)) {
      highest = priority_of(main);
      pause = Pause{};
    }
    for (Thread* rival : moment.rivals()) {
      if (rival->is_waiting() || priority_of(*rival) <= highest) continue;
      highest = priority_of(*rival);
      pause = Pause{rival};
    }
    return pause;
  }

 private:
  std::int64_t priority_of(const Thread& thread) { return priorities_.of(thread.name, choices_); }

  std::uint64_t odds_;
  kit::Priorities priorities_;
};

// Picks a few places, and pauses there again and again. Best for a place that is seldom reached.
class BySite final : public SeededStrategy {
 public:
  BySite(Choices& swarm, bool enters_rocksdb)
      : SeededStrategy(swarm, enters_rocksdb),
        salt_(choices_.below(std::numeric_limits<std::uint64_t>::max())),
        odds_(swarm.one_of({3U, 6U, 12U})) {}

  std::optional<Pause> decide(const Moment& moment) override {
    const Place& place = moment.place;
    const bool is_own = place.of == Function::Of::subject;
    // The names of RocksDB's functions differ between its builds, and a seed's run must not.
    if (!is_own && place.action != threads::Action::sync_point) return std::nullopt;
    if (hash_site(salt_, place) % (is_own ? odds_ : 8 * odds_) != 0) return std::nullopt;
    return choices_.one_in(moment.visit + 1) ? pause_for_any(moment) : std::nullopt;
  }

 private:
  std::uint64_t salt_;
  std::uint64_t odds_;
};

// For races of RocksDB's own. It pauses only there, and only a thread that holds no lock, since any
// other would hold up its rivals too. Each place is as likely as any other, however often it comes.
class BetweenLocks final : public SeededStrategy {
 public:
  explicit BetweenLocks(Choices& swarm)
      : SeededStrategy(swarm, true),
        salt_(choices_.below(std::numeric_limits<std::uint64_t>::max())),
        odds_(swarm.one_of({8U, 16U, 32U})),
        keeps_to_sites_(!swarm.one_in(3)) {}

  std::optional<Pause> decide(const Moment& moment) override {
    if (moment.place.of == Function::Of::subject || !moment.thread.locks.empty())
      return std::nullopt;
    const std::uint64_t site = hash_site(salt_, moment.place);
    const bool strikes = keeps_to_sites_
                             ? site % odds_ == 0 && choices_.one_in(moment.visit * moment.visit + 1)
                             : choices_.one_in(odds_ * ++visits_in_run_[site]);
    if (!strikes) return std::nullopt;
    return is_main(moment) ? pause_for_any(moment) : Pause{};
  }

 private:
  std::uint64_t salt_;
  std::uint64_t odds_;
  bool keeps_to_sites_;
  std::unordered_map<std::uint64_t, std::uint64_t> visits_in_run_;
};

// Most of RocksDB's state lies under one mutex, so most places between two of its sections are
// alike. This one pauses only before a section, and so gets through the pairs of them far sooner.
class BeforeSections final : public SeededStrategy {
 public:
  explicit BeforeSections(Choices& swarm)
      : SeededStrategy(swarm, true), odds_(swarm.one_of({2U, 3U, 5U})) {}

  std::optional<Pause> decide(const Moment& moment) override {
    const Place& place = moment.place;
    const auto is_in = [&](std::string_view type) { return place.function.starts_with(type); };
    constexpr std::array kOwners = {
        "rocksdb::DBImpl::", "rocksdb::VersionSet::", "rocksdb::ErrorHandler::",
        "rocksdb::FlushJob::", "rocksdb::CompactionJob::"};
    if (place.action != threads::Action::lock || !moment.thread.locks.empty() ||
        std::ranges::none_of(kOwners, is_in) ||
        !choices_.one_in(odds_ + pauses_[hash_site(0, place)] * odds_)) {
      return std::nullopt;
    }
    ++pauses_[hash_site(0, place)];
    return is_main(moment) ? pause_for_any(moment) : Pause{};
  }

 private:
  std::uint64_t odds_;
  std::unordered_map<std::uint64_t, std::uint64_t> pauses_;
};

class PauseLister final : public Strategy {
 public:
  explicit PauseLister(std::vector<Event>& pauses) : pauses_(pauses) {}

  std::optional<Pause> decide(const Moment& moment) override {
    Thread* const by_the_rule = moment.scheduler.first_ready(&moment.thread);
    if (!is_main(moment) || by_the_rule != nullptr) pauses_.push_back(moment.event_of({}));
    for (Thread* rival : moment.rivals()) {
      if (rival != by_the_rule && !rival->of_rocksdb) pauses_.push_back(moment.event_of({rival}));
    }
    return std::nullopt;
  }

 private:
  std::vector<Event>& pauses_;
};

}  // namespace

std::vector<Thread*> Moment::rivals() const {
  std::vector<Thread*> rivals;
  for (const auto& other : scheduler.threads()) {
    if (other.get() != &thread && scheduler.can_go_next(*other)) rivals.push_back(other.get());
  }
  return rivals;
}

Event Moment::event_of(const Pause& pause) const {
  Event event{
      .word = std::string(kPauseThread),
      .arguments = {thread.name},
      .options = {{"at", std::string(word_of(place.action))}, {"in", std::string(place.function)}}};
  if (visit > 1) event.options["visit"] = std::to_string(visit);
  if (pause.next != nullptr) event.options["next"] = pause.next->name;
  return event;
}

std::unique_ptr<Strategy> draw_strategy_inside_rocksdb(Choices& swarm) {
  if (swarm.one_in(2)) return std::make_unique<BeforeSections>(swarm);
  return std::make_unique<BetweenLocks>(swarm);
}

std::unique_ptr<Strategy> draw_strategy(Choices& swarm) {
  const bool enters_rocksdb = swarm.one_in(3);
  constexpr std::array<std::uint32_t, 4> kWeights = {1, 3, 2, 3};
  switch (swarm.weighted(kWeights)) {
    case 1:
      return std::make_unique<RandomWalk>(swarm, enters_rocksdb);
    case 2:
      return std::make_unique<ByPriority>(swarm, enters_rocksdb);
    case 3:
      return std::make_unique<BySite>(swarm, enters_rocksdb);
    default:
      return nullptr;
  }
}

std::unique_ptr<Strategy> list_pauses(std::vector<Event>& pauses) {
  return std::make_unique<PauseLister>(pauses);
}

}  // namespace reclaimsim::schedule
