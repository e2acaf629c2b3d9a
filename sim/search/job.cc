#include "sim/search/job.h"

#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/disk.h"
#include "sim/search/avoidance.h"
#include "sim/search/byte_choices.h"
#include "sim/search/stores.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::unique_ptr<Executor> execute_job(const Subject& subject, const Generation& generation,
                                      const Job& job, Observers observers) {
  if (job.seed) {
    Prng choices(*job.seed);
    Avoidance avoidance(generation.known, *job.seed);
    const GenerateOptions options = generation.both_stores
                                        ? on_either_store(subject, generation.options, *job.seed)
                                        : generation.options;
    return execute_generated(subject, choices, options, observers, &avoidance);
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

std::string divergence(std::string_view how, const Trace& trace, const std::vector<Hash>& first,
                       const std::vector<Hash>& again) {
  if (first == again) return {};
  const auto same = static_cast<std::size_t>(
      std::mismatch(first.begin(), first.end(), again.begin(), again.end()).first - first.begin());
  const std::string event =
      same < trace.events.size() ? ", " + cited(print_event(trace.events[same])) : "";
  return fmt::format("not deterministic: {} gave another digest from event {}{}", how, same + 1,
                     event);
}

// The replay goes through the text and narrates, so it also catches a generator that changes its
// world, and narration that changes behaviour.
std::string rerun_seed(const Subject& subject, const Generation& generation, std::uint64_t seed,
                       const Trace& trace, const std::vector<Hash>& digests, Journal& journal) {
  std::vector<Hash> again;
  execute_job(subject, generation, {.seed = seed}, {.journal = &journal, .digests = &again});
  std::string error = divergence("a second run of the seed", trace, digests, again);
  if (!error.empty()) return error;
  again.clear();
  execute_trace(subject, parse_trace(print_trace(trace), "the seed's trace", {&subject, 1}),
                {.narrating = true, .journal = &journal, .digests = &again});
  return divergence("a narrated replay of the seed's trace", trace, digests, again);
}

}  // namespace

Result perform(const Subject& subject, const Generation& generation, const Job& job,
               Journal& journal) {
  Result result;
  const UncheckedListener listener([&](const Unchecked& each) { journal.add_unchecked(each); });
  try {
    std::vector<Hash> digests;
    const Observers observers{.narrating = job.narrating,
                              .file_operations = job.file_operations,
                              .journal = &journal,
                              .digests = job.rerun ? &digests : nullptr};
    std::unique_ptr<Executor> executor = execute_job(subject, generation, job, observers);
    result.totals = executor->totals();
    result.failure = executor->failure();
    if (!job.keep.empty()) keep_disk(*executor, job.keep);
    if (job.rerun && job.seed && !result.failure) {
      const Trace trace = executor->trace();
      const std::string stray = executor->stray_thread();
      executor.reset();
      result.divergence = rerun_seed(subject, generation, *job.seed, trace, digests, journal);
      if (!result.divergence.empty() && !stray.empty())
        result.divergence += "; the likely cause: " + stray;
    }
  } catch (const RefusedEvent& error) {
    result.input_error = error.what();
    result.refused_event = error.number();
  } catch (const InputError& error) {
    result.input_error = error.what();
  } catch (const std::exception& error) {
    result.harness_error = error.what();
  }
  result.totals.unchecked = listener.heard();
  return result;
}

}  // namespace reclaimsim
