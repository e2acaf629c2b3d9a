// Once faults stop, background work ends within a bound.
#include <fmt/core.h>

#include <algorithm>

#include "properties/om/checks/checks.h"
#include "properties/om/checks/reading.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

// Each round does something for good to a row or a snapshot, and only requests make those.
std::uint64_t work_bound(const Rig& rig) { return 64 + 4 * (rig.model.serial + rig.spent.writes); }

// Returns a service that was still at work, if any was.
std::optional<Service> run_round(Rig& rig) {
  std::optional<Service> busy;
  for (const Service service : {Service::snapshot_gc, Service::dir_gc, Service::deep_clean,
                                Service::key_gc, Service::compaction}) {
    if (!rig.has(service)) continue;
    // A pass that began earlier may not have seen everything.
    const bool resumed = rig.target->is_midway(service);
    flush_all(rig);
    if (step_until(rig, service, {}).changed || resumed) busy = service;
    if (rig.failed()) break;
  }
  return busy;
}

void fail_unsettled(Rig& rig, Service service, std::string message) {
  Story story;
  if (rig.chronicle) story.push_back(rig.chronicle->pass_of(service));
  rig.add_history(story, About::service, {}, word_of(service));
  rig.fail(kSettles, std::move(message), std::move(story));
}

void stop_faults_and_readers(Rig& rig) {
  if (rig.can("fault")) rig.ask(request::Disarm{});
  if (rig.can("block-fault")) rig.ask(request::BlockFault{});
  for (const auto& [name, reader] : rig.clients.readers)
    rig.ask(request::CloseReader{reader.handle});
  rig.clients.readers.clear();
}

}  // namespace

void flush_all(Rig& rig) {
  if (rig.can("flush")) rig.ask(request::Flush{});
}

Step take_step(Rig& rig, Service service) {
  rig.stepping = service;
  Answer answer = rig.ask(request::TakeStep{service});
  Step step = std::move(answer.step);
  rig.passes.follow(service, step, !answer.freed.empty());
  if (step.changed && service == Service::snapshot_gc) {
    if (step.state == Step::State::done) {
      rig.tally_interleaving("purge-snapshot");
      check_chain(rig);
    }
  } else if (step.changed && service != Service::compaction) {
    check_quota(rig);
  }
  rig.inspect(Target::Moment::stepped);
  rig.stepping.reset();
  return step;
}

Step step_until(Rig& rig, Service service, std::string_view last) {
  bool changed = false;
  for (std::uint64_t steps = 0; steps < 8 * work_bound(rig); ++steps) {
    Step step = take_step(rig, service);
    Recorder::progress();
    step.changed = changed = changed || step.changed;
    if (step.state != Step::State::more || step.did == last || rig.failed()) return step;
  }
  fail_unsettled(rig, service, fmt::format("one pass of {} does not end", word_of(service)));
  return {"failed", Step::State::done};
}

void check_nothing_left_to_expire(Rig& rig, Service service) {
  const model::Store& model = rig.model;
  const auto overdue = [&](const auto& abandoned) {
    if (!model.has_expired(abandoned)) return;
    rig.fail(kSettles, fmt::format("{} leaves what was begun on {}, though it has expired",
                                   word_of(service), path_text(abandoned.bucket, abandoned.key)));
  };
  if (service == Service::upload_gc) std::ranges::for_each(model.uploads, overdue);
  if (service != Service::open_key_gc) return;
  for (const auto& [id, writer] : model.writers) overdue(writer);
}

void settle_and_check(Rig& rig) {
  stop_faults_and_readers(rig);
  std::uint64_t rounds = 0;
  while (const std::optional<Service> busy = run_round(rig)) {
    if (++rounds == work_bound(rig)) {
      fail_unsettled(rig, *busy,
                     fmt::format("{} is still at work after {} rounds without a fault",
                                 word_of(*busy), rounds));
    }
    if (rig.failed()) return;
  }
  Reading::everything(rig, kReadMatchesModel);
  check_chain(rig);
  const bool all_reclaimed =
      rig.can("exact-reclaim") || std::ranges::all_of(rig.model.buckets, [](const auto& each) {
        return each.second.snapshots.empty();
      });
  if (all_reclaimed) {
    check_no_leak(rig);
  } else {
    Recorder::unchecked(std::string(kNoLeak),
                        "`can` lacks `exact-reclaim`, so a `settle` with snapshots is not judged");
  }
  if (rig.failed()) return;
  if (all_reclaimed) rig.model.settled();
  check_quota_now(rig);
  check_exclusive_sizes(rig);
  rig.inspect(Target::Moment::settled);
}

}  // namespace reclaimsim::om
