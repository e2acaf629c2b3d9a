#include "sim/search/job.h"

#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/disk.h"
#include "sim/schedule/code.h"
#include "sim/search/avoidance.h"
#include "sim/search/byte_choices.h"
#include "sim/search/process.h"
#include "sim/search/stores.h"
#include "sim/search/wire.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

GenerateOptions options_of_seed(const Subject& subject, const Generation& generation,
                                std::uint64_t seed) {
  if (generation.both_stores) return on_either_store(subject, generation.options, seed);
  GenerateOptions options = generation.options;
  if (!options.settings.empty() || !generation.usage.configuration.variants.empty()) return options;
  for (const Focus& focus : subject.focuses) {
    if (options.focus.empty() && focus.one_seed_in > 0 && seed % focus.one_seed_in == 0)
      options.focus = focus.name;
  }
  return options;
}

std::unique_ptr<Executor> execute_job(const Subject& subject, const Generation& generation,
                                      const Job& job, Observers observers) {
  if (job.seed) {
    Prng choices(*job.seed);
    Avoidance avoidance(generation.known, *job.seed);
    return execute_generated(subject, choices, options_of_seed(subject, generation, *job.seed),
                             observers, &avoidance, &generation.usage);
  }
  if (job.bytes) {
    ByteChoices choices(*job.bytes);
    Avoidance avoidance(generation.known, *job.bytes);
    return execute_generated(subject, choices, generation.options, observers, &avoidance);
  }
  return execute_trace(subject, job.trace, observers);
}

void keep_disk(const Executor& executor, const std::string& directory) {
  const Disk* disk = executor.world().disk();
  if (disk == nullptr) throw InputError("--keep: with these settings there is no simulated disk");
  try {
    disk->export_to(directory);
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(std::string("--keep: ") + error.what());
  }
}

std::string divergence(std::string_view how, const Subject& subject, const Trace& trace,
                       const std::vector<Hash>& first, const std::vector<Hash>& again) {
  if (first == again) return {};
  auto same = static_cast<std::size_t>(
      std::mismatch(first.begin(), first.end(), again.begin(), again.end()).first - first.begin());
  // A pause has no digest of its own.
  for (std::size_t index = 0; index <= same && index < trace.events.size(); ++index) {
    if (is_pause(subject, trace.events[index])) ++same;
  }
  const std::string event =
      same < trace.events.size() ? ", " + cited(print_event(trace.events[same])) : "";
  return fmt::format("not deterministic: {} gave another digest from event {}{}", how, same + 1,
                     event);
}

// Runs a job in addition to the first, and gives its digests. A run with threads depends on what
// its process has run before, so it gets one that is forked ahead of that first.
class Rerunner {
 public:
  Rerunner(const Subject& subject, const Generation& generation, Observers observers)
      : subject_(subject), generation_(generation), observers_(observers) {
    if (!observers.may_start_threads) return;
    process_.emplace([this](std::string_view request) {
      std::string reply;
      wire::write(reply, run_here(wire::read<Job>(request)));
      return reply;
    });
  }

  std::vector<Hash> run(const Job& job) {
    if (!process_) return run_here(job);
    std::string request;
    wire::write(request, job);
    process_->send(request);
    const std::optional<std::string> reply = process_->receive();
    if (!reply) return {};
    std::string_view bytes = *reply;
    return wire::read<std::vector<Hash>>(bytes);
  }

 private:
  std::vector<Hash> run_here(const Job& job) {
    std::vector<Hash> digests;
    observers_.narrating = job.narrating;
    observers_.digests = &digests;
    execute_job(subject_, generation_, job, observers_)->end_threads();
    return digests;
  }

  const Subject& subject_;
  const Generation& generation_;
  Observers observers_;
  std::optional<Process> process_;
};

// The replay goes through the text and narrates, so it also catches a generator that changes its
// world, and narration that changes behaviour.
std::string rerun_seed(const Subject& subject, std::uint64_t seed, const Trace& trace,
                       const std::vector<Hash>& digests, Rerunner& second, Rerunner& third) {
  std::string error =
      divergence("a second run of the seed", subject, trace, digests, second.run({.seed = seed}));
  if (!error.empty()) return error;
  const Job replay{.trace = parse_trace(print_trace(trace), "the seed's trace", {&subject, 1}),
                   .narrating = true};
  return divergence("a narrated replay of the seed's trace", subject, trace, digests,
                    third.run(replay));
}

std::uint64_t step_limit_for(Seconds hang_limit) {
  return static_cast<std::uint64_t>(std::max(hang_limit.count(), 0.25) * kStepsForEachSecond);
}

}  // namespace

Result perform(const Subject& subject, const Generation& generation, const Job& job,
               Journal& journal, Seconds hang_limit, bool is_process_fresh) {
  Result result;
  const UncheckedListener listener([&](const Unchecked& each) { journal.add_unchecked(each); });
  try {
    Observers observers{.journal = &journal,
                        .step_limit = step_limit_for(hang_limit),
                        .may_start_threads = is_process_fresh};
    std::optional<Rerunner> second;
    std::optional<Rerunner> third;
    if (job.rerun && job.seed) {
      second.emplace(subject, generation, observers);
      third.emplace(subject, generation, observers);
    }
    std::vector<Hash> digests;
    observers.narrating = job.narrating;
    observers.file_operations = job.file_operations;
    observers.stop_at = job.stop_at;
    observers.digests = job.rerun ? &digests : nullptr;
    std::unique_ptr<Executor> executor =
        job.branching ? execute_and_branch(subject, job.trace, observers, result.branches)
                      : execute_job(subject, generation, job, observers);
    result.has_threads = executor->threads() != nullptr;
    if (!job.keep.empty()) keep_disk(*executor, job.keep);
    executor->end_threads();
    result.totals = executor->totals();
    result.failure = executor->failure();
    if (second && !result.failure) {
      const Trace trace = executor->trace();
      const std::string stray = executor->stray_thread();
      executor.reset();
      result.divergence = rerun_seed(subject, *job.seed, trace, digests, *second, *third);
      if (!result.divergence.empty() && !stray.empty())
        result.divergence += "; the likely cause: " + stray;
    }
  } catch (const NeedsFreshProcess&) {
    result.needs_fresh_process = true;
  } catch (const RefusedEvent& error) {
    result.input_error = error.what();
    result.refused_event = error.number();
  } catch (const InputError& error) {
    result.input_error = error.what();
  } catch (const std::exception& error) {
    result.harness_error = error.what();
  }
  result.totals.unchecked = listener.heard();
  result.code_addresses = schedule::take_new_addresses();
  return result;
}

}  // namespace reclaimsim
