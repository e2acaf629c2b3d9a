// A bucket's usage lies within what the model allows. Once settled, that is one number.
#include <fmt/core.h>

#include "model/om/usage.h"
#include "properties/om/checks/checks.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

bool is_between(model::Usage least, model::Usage usage, model::Usage most) {
  return least.bytes <= usage.bytes && usage.bytes <= most.bytes && least.names <= usage.names &&
         usage.names <= most.names;
}

// Signed, so that a counter that has wrapped round reads as what it is.
std::string usage_text(model::Usage usage) {
  const auto names = static_cast<std::int64_t>(usage.names);
  return fmt::format("{} bytes and {} name{}", static_cast<std::int64_t>(usage.bytes), names,
                     names == 1 || names == -1 ? "" : "s");
}

void compare_usage(Rig& rig, std::string_view name) {
  const model::Bucket* bucket = rig.model.bucket(name);
  if (bucket == nullptr || rig.failed() || !rig.can("usage")) return;
  const Answer answer = rig.ask(request::Usage{std::string(name)});
  if (!answer.ok())
    return rig.fail(kQuotaMatches, fmt::format("bucket {} has no row", shown(name)));
  const model::Usage live = model::live_usage(rig.model, name);
  const auto total_fits = [&](model::Usage total) {
    const model::Usage most = live + bucket->dead_usage;
    // What snapshots keep is costly to find, and is no more than all that is dead.
    return is_between(most, total, most) ||
           is_between(live + model::kept_usage(*bucket), total, most);
  };
  if (is_between(live, answer.used, live + bucket->subtree_usage) &&
      (!answer.retained || total_fits(answer.used + *answer.retained)))
    return;
  Story story = {
      fmt::format("The server counts {} as used, and {} as snapshot-used.", usage_text(answer.used),
                  usage_text(answer.retained.value_or(model::Usage()))),
      fmt::format("In the model, live keys, directories and parts come to {}.", usage_text(live)),
      fmt::format("Dead versions come to at most {}, of which snapshots keep {}.",
                  usage_text(bucket->dead_usage), usage_text(model::kept_usage(*bucket)))};
  rig.add_history(story, About::usage, name);
  rig.fail(kQuotaMatches, fmt::format("the usage of bucket {} differs from the model", shown(name)),
           std::move(story));
}

}  // namespace

// Ozone's counters are often wrong, and would end a run before it could show a loss of data. So
// they wait for `settle`, unless they decide answers.
void check_quota(Rig& rig, std::string_view name) {
  if (rig.model.rules.usage_is_checked_late) {
    const model::Bucket* bucket = rig.model.bucket(name);
    if (bucket == nullptr || (!bucket->limits.bytes && !bucket->limits.names)) return;
  }
  compare_usage(rig, name);
}

void check_quota_now(Rig& rig) {
  for (const auto& [name, bucket] : rig.model.buckets) compare_usage(rig, name);
}

void check_quota(Rig& rig) {
  for (const auto& [name, bucket] : rig.model.buckets) check_quota(rig, name);
}

}  // namespace reclaimsim::om
