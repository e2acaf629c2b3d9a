#include "sim/search/campaign.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sim/search/cause.h"
#include "sim/search/interrupt.h"
#include "sim/search/stores.h"
#include "sim/search/triage.h"

namespace reclaimsim {
namespace {

// If the real store does not confirm a failure, the quick one is at fault.
Result confirmed(Result on_quick, Result replayed) {
  if (replayed.failure || !replayed.harness_error.empty()) {
    replayed.totals = std::move(on_quick.totals);
    return replayed;
  }
  on_quick.harness_error = fmt::format(
      "{} fails on the store {}, and holds on the real one: {}", on_quick.failure->property,
      on_quick.trace.settings.at(kStoreSetting), on_quick.failure->message);
  on_quick.failure.reset();
  return on_quick;
}

class CampaignRunner {
 public:
  CampaignRunner(const Subject& subject, const Plan& plan) : subject_(subject), plan_(plan) {
    for (std::uint64_t job = 0; job < plan.jobs; ++job) {
      lanes_.push_back(std::make_unique<Lane>(subject, plan));
      workers_.push_back(&lanes_.back()->worker);
    }
  }

  Campaign run(const std::function<void(const Campaign&)>& progress) {
    Seconds shown{};
    while (!stopped_) {
      hand_out();
      if (campaign_.seeds == next_turn_) break;
      if (interruption() != 0) {
        campaign_.interrupted = true;
        break;
      }
      Worker::wait(workers_);
      campaign_.elapsed = Clock::now() - start_;
      gather();
      if (campaign_.elapsed - shown > Seconds(0.2)) {
        shown = campaign_.elapsed;
        progress(campaign_);
      }
    }
    return std::move(campaign_);
  }

 private:
  // A worker, and the seed that it is running, confirming or triaging.
  struct Lane {
    Lane(const Subject& subject, const Plan& plan)
        : worker(subject, plan.hang_limit,
                 {plan.generate, plan.known, plan.both_stores, plan.usage}) {}

    Worker worker;
    std::uint64_t turn = 0;
    std::optional<Result> on_quick_store;  // a failure that the real store is replaying
    std::optional<Triage> triage;
  };

  struct Judged {
    Result result;
    const KnownBug* cause = nullptr;

    [[nodiscard]] bool is_new_failure() const { return result.failure && cause == nullptr; }
  };

  // A turn numbers the seeds of this shard from 0.
  [[nodiscard]] std::optional<std::uint64_t> seed_of(std::uint64_t turn) const {
    const __uint128_t seed =
        static_cast<__uint128_t>(turn) * plan_.shard.count + plan_.shard.index + plan_.first_seed;
    if (seed > plan_.last_seed) return std::nullopt;
    return static_cast<std::uint64_t>(seed);
  }

  [[nodiscard]] bool is_rerun(std::uint64_t turn) const {
    return subject_.repeats && plan_.rerun_every != 0 && turn % plan_.rerun_every == 0;
  }

  void hand_out() {
    // Bounds the results that pile up behind a seed that hangs.
    constexpr std::uint64_t kMostAhead = 4096;
    if (closing_ || (plan_.time && campaign_.elapsed >= *plan_.time)) return;
    for (const std::unique_ptr<Lane>& lane : lanes_) {
      if (lane->worker.busy()) continue;
      if (!seed_of(next_turn_) || next_turn_ - campaign_.seeds >= kMostAhead) return;
      lane->turn = next_turn_++;
      start_seed(*lane, knows_a_hang_ ? plan_.known_hang_limit : std::nullopt);
    }
  }

  void start_seed(Lane& lane, std::optional<Seconds> patience) const {
    lane.worker.set_patience(patience);
    lane.worker.start({.seed = seed_of(lane.turn),
                       .rerun = is_rerun(lane.turn),
                       .narrating = plan_.keep_last_trace});
  }

  void gather() {
    for (const std::unique_ptr<Lane>& lane : lanes_) {
      std::optional<Judged> judged = collect(*lane);
      if (!judged) continue;
      if (judged->cause == nullptr && lane->worker.has_lost_patience()) {
        start_seed(*lane, std::nullopt);
        continue;
      }
      closing_ = closing_ || ends_campaign(*judged);
      finished_.emplace(lane->turn, std::move(*judged));
    }
    while (!stopped_ && finished_.contains(campaign_.seeds)) {
      take(std::move(finished_.extract(campaign_.seeds).mapped()));
    }
  }

  std::optional<Judged> collect(Lane& lane) {
    std::optional<Result> result = lane.worker.collect();
    if (!result) return std::nullopt;
    if (lane.on_quick_store) {
      result = confirmed(*std::exchange(lane.on_quick_store, std::nullopt), std::move(*result));
    } else if (plan_.both_stores && !lane.triage && result->failure &&
               is_on_quick_store(result->trace)) {
      lane.worker.start({.trace = on_real_store(result->trace)});
      lane.on_quick_store = std::move(result);
      return std::nullopt;
    }
    if (lane.triage) {
      lane.triage->answer(std::move(*result));
    } else if (result->failure) {
      check_installation(subject_, *result, plan_.hang_limit);
      lane.triage.emplace(subject_, plan_.known, std::move(*result));
    } else {
      return Judged{std::move(*result)};
    }
    if (const std::optional<Job> question = lane.triage->question()) {
      lane.worker.start(*question);
      return std::nullopt;
    }
    Judged judged{std::move(lane.triage->result()), lane.triage->cause()};
    lane.triage.reset();
    return judged;
  }

  [[nodiscard]] bool ends_campaign(const Judged& judged) const {
    return !judged.result.harness_error.empty() ||
           (!plan_.keep_going && (judged.is_new_failure() || !judged.result.divergence.empty()));
  }

  void take(Judged judged) {
    Result& result = judged.result;
    if (!result.input_error.empty()) throw InputError(result.input_error);
    const std::uint64_t turn = campaign_.seeds++;
    const std::uint64_t seed = *seed_of(turn);
    stopped_ = ends_campaign(judged);
    campaign_.totals.add(result.totals);
    if (plan_.keep_last_trace) campaign_.last_trace = result.trace;
    if (!result.harness_error.empty() || !result.divergence.empty()) add_error(seed, result);
    if (judged.cause != nullptr) {
      KnownSeeds& known = campaign_.known[judged.cause->path];
      if (known.count++ < kListedSeeds) known.seeds.push_back(seed);
    } else if (result.failure) {
      add_failure(seed, std::move(result));
    } else if (is_rerun(turn)) {
      ++campaign_.reruns;
    }
  }

  void add_error(std::uint64_t seed, const Result& result) {
    constexpr std::size_t kListedErrors = 10;
    if (campaign_.errors.size() < kListedErrors || stopped_) {
      campaign_.errors.push_back({seed, result.harness_error + result.divergence, result.trace});
    } else {
      ++campaign_.errors_left_out;
    }
  }

  void add_failure(std::uint64_t seed, Result result) {
    // Each kind will be shrunk, so messages that never repeat must not make kinds without end.
    constexpr std::size_t kMostKinds = 20;
    std::vector<FailingSeeds>& groups = campaign_.failures;
    const auto group_of = [&](const std::string& kind) {
      return std::find_if(groups.begin(), groups.end(),
                          [&](const FailingSeeds& group) { return group.kind == kind; });
    };
    std::string kind = std::move(result.kind);
    if (group_of(kind) == groups.end() && groups.size() >= kMostKinds)
      kind = result.failure->property;
    const bool may_differ = may_have_other_causes(*result.failure, result.trace);
    std::string wording = may_differ ? wording_of(*result.failure, result.trace) : "";
    FailingSeeds failing{.kind = kind,
                         .seeds = {seed},
                         .count = 1,
                         .failure = std::move(*result.failure),
                         .trace = std::move(result.trace),
                         .seeds_to_find = campaign_.seeds,
                         .events_to_find = campaign_.totals.events,
                         .time_to_find = campaign_.elapsed,
                         .wording = std::move(wording)};
    const auto group = group_of(kind);
    if (group == groups.end()) return groups.push_back(std::move(failing));
    if (group->count++ < kListedSeeds) group->seeds.push_back(seed);
    if (may_differ) add_sample(*group, std::move(failing));
  }

  void add_sample(const FailingSeeds& group, FailingSeeds failing) {
    // Of one kind: so many seeds, and then so many in all with a wording that is new.
    constexpr std::ptrdiff_t kFirstSamples = 15;
    constexpr std::ptrdiff_t kMostSamples = 30;
    std::vector<FailingSeeds>& samples = campaign_.samples;
    const std::ptrdiff_t taken = std::ranges::count(samples, group.kind, &FailingSeeds::kind);
    if (taken < kFirstSamples) return samples.push_back(std::move(failing));
    if (failing.wording == group.wording) return;
    const auto alike = std::ranges::find_if(samples, [&](const FailingSeeds& sample) {
      return sample.kind == group.kind && sample.wording == failing.wording;
    });
    if (alike == samples.end()) {
      if (taken < kMostSamples) samples.push_back(std::move(failing));
    } else if (alike->count++ < kListedSeeds) {
      alike->seeds.push_back(failing.seeds[0]);
    }
  }

  const Subject& subject_;
  const Plan& plan_;
  bool knows_a_hang_ = std::ranges::any_of(plan_.known, [](const KnownBug& bug) {
    return std::ranges::count(bug.properties, kNoHang) > 0;
  });
  Clock::time_point start_ = Clock::now();
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::vector<Worker*> workers_;
  std::uint64_t next_turn_ = 0;
  std::map<std::uint64_t, Judged> finished_;  // by turn, waiting for earlier turns
  bool closing_ = false;                      // a later seed can no longer matter
  bool stopped_ = false;
  Campaign campaign_;
};

}  // namespace

Campaign run_campaign(const Subject& subject, const Plan& plan,
                      const std::function<void(const Campaign&)>& progress) {
  return CampaignRunner(subject, plan).run(progress);
}

}  // namespace reclaimsim
