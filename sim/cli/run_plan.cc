#include "sim/cli/run_plan.h"

#include "sim/cli/files.h"
#include "sim/cli/usage_options.h"
#include "sim/search/stores.h"
#include "sim/trace/grammar.h"
#include "sim/trace/limits.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

void read_seeds(const Invocation& invocation, Plan& plan) {
  invocation.refuse_together("--seed", "--seeds");
  if (const std::optional<std::uint64_t> seed = invocation.number("--seed", 0, kLastSeed)) {
    plan.first_seed = plan.last_seed = *seed;
  } else if (const std::optional<std::string> range = invocation.value("--seeds")) {
    const std::size_t dots = range->find("..");
    const std::string end = dots == std::string::npos ? "?" : range->substr(dots + 2);
    const auto first = parse_number(range->substr(0, dots));
    const auto last = end.empty() ? kLastSeed : parse_number(end);
    if (!first || !last || *first > *last) {
      throw InputError("--seeds takes A..B with A at most B, such as 1..500, not " + cited(*range));
    }
    plan.first_seed = *first;
    plan.last_seed = *last;
  }
  const bool endless = plan.last_seed == kLastSeed && plan.first_seed != kLastSeed;
  plan.time = invocation.duration("--time");
  if (endless && !plan.time) plan.time = Seconds(10);

  if (const std::optional<std::string> text = invocation.value("--seeds-from")) {
    Hasher hasher;
    hasher.add(*text);
    // 48 bits: JSON readers hold numbers as doubles.
    const std::uint64_t offset = hasher.finish().low >> 16U;
    if ((endless ? plan.first_seed : plan.last_seed) > kLastSeed - offset) {
      throw InputError("--seeds-from moves the seeds past the last one; use smaller numbers");
    }
    plan.first_seed += offset;
    if (!endless) plan.last_seed += offset;
  }
}

Shard read_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const auto index = parse_number(text.substr(0, slash));
  const auto count = parse_number(slash == std::string::npos ? "" : text.substr(slash + 1));
  if (!index || !count || *index >= *count) {
    throw InputError("--shard takes I/N with I from 0 to N-1, such as 0/4, not " + cited(text));
  }
  return {.index = *index, .count = *count};
}

}  // namespace

Plan read_plan(const Invocation& invocation, const Subject& subject) {
  Plan plan;
  if (invocation.has("--focus")) {
    plan.generate.focus = find_focus(subject, *invocation.value("--focus")).name;
  }
  plan.generate.settings = invocation.settings(subject);
  plan.usage = read_usage(invocation, subject);
  plan.both_stores = invocation.both_stores(subject);
  if (plan.both_stores && plan.generate.settings.contains(kStoreSetting)) {
    throw InputError("--store both and --set store do not go together");
  }
  plan.generate.bug = invocation.bug(subject);
  plan.generate.events = invocation.number("--events", 1, kMostEvents);
  read_seeds(invocation, plan);
  if (invocation.has("--shard")) plan.shard = read_shard(*invocation.value("--shard"));
  plan.jobs = invocation.jobs();
  plan.rerun_every = invocation.number("--rerun-every", 0, kLastSeed).value_or(plan.rerun_every);
  plan.hang_limit = invocation.hang_limit();
  if (!invocation.has("--hang-after") && !invocation.has("--against"))
    plan.known_hang_limit = plan.hang_limit / 20;
  plan.keep_going = invocation.has("--keep-going");
  plan.keep_last_trace = invocation.has("--save-trace");
  if (plan.keep_last_trace) {
    if (plan.first_seed != plan.last_seed) throw InputError("--save-trace needs --seed N");
    invocation.refuse_together("--save-trace", "--shard");
    check_can_write(*invocation.value("--save-trace"));
  }
  invocation.refuse_together("--require-probes", "--shard");
  return plan;
}

}  // namespace reclaimsim
