#include "sim/search/stores.h"

#include <algorithm>

namespace reclaimsim {

bool has_twin(const Subject& subject) { return subject.shrink_with.contains(kStoreSetting); }

GenerateOptions on_either_store(const Subject& subject, GenerateOptions options,
                                std::uint64_t seed) {
  // About the twin's gain in speed, so that each store gets half of the time. It is prime, so that
  // shards get their share of each.
  constexpr std::uint64_t kSeedsToARealOne = 17;
  if (seed % kSeedsToARealOne != 0) {
    options.settings.insert(subject.shrink_with.begin(), subject.shrink_with.end());
    return options;
  }
  const auto store =
      std::ranges::find(subject.settings, kStoreSetting,
                        [](const SettingSpec& setting) { return setting.field.name; });
  const auto focus = std::ranges::find(subject.focuses, store->default_value, &Focus::name);
  if (options.focus.empty() && focus != subject.focuses.end()) options.focus = focus->name;
  return options;
}

}  // namespace reclaimsim
