#include "sim/search/stores.h"

namespace reclaimsim {
namespace {

// Subjects written for earlier releases have only `shrink_with`.
const Values& quick_settings(const Subject& subject) {
  return subject.quick_store.settings.empty() ? subject.shrink_with : subject.quick_store.settings;
}

}  // namespace

bool has_quick_store(const Subject& subject) {
  return quick_settings(subject).contains(kStoreSetting);
}

GenerateOptions on_either_store(const Subject& subject, GenerateOptions options,
                                std::uint64_t seed) {
  // About the quick store's gain in speed, so that each store gets half of the time. It is prime,
  // so that shards get their share of each.
  constexpr std::uint64_t kSeedsToARealOne = 17;
  if (seed % kSeedsToARealOne != 0) {
    options.settings.insert(quick_settings(subject).begin(), quick_settings(subject).end());
  } else if (options.focus.empty()) {
    options.focus = subject.quick_store.focus_on_real_store;
  }
  return options;
}

bool is_on_quick_store(const Trace& trace) { return trace.settings.contains(kStoreSetting); }

Trace on_real_store(Trace trace) {
  trace.settings.erase(kStoreSetting);
  return trace;
}

}  // namespace reclaimsim
