#include "properties/log/state/state.h"

#include <algorithm>

#include "properties/log/state/settings.h"
#include "reclaimsim/kit/fingerprint.h"

namespace reclaimsim::log {
namespace {

constexpr std::uint64_t kLeastEntryBytes = 16;

}  // namespace

State::State(const Setup& setup)
    : store(limits_from(setup)),
      budget{.keys = setup.number("explore-keys"),
             .operations = setup.number("explore-operations"),
             .writes = setup.number("explore-writes"),
             .rolls = setup.number("explore-rolls"),
             .outages = setup.number("explore-outages"),
             .crashes = setup.number("explore-crashes")},
      most_entries_in_a_pass(setup.number("cleaner-segments") * setup.number("segment-bytes") /
                             kLeastEntryBytes) {}

std::string State::next_value(std::uint64_t bytes) {
  std::string value(bytes, '.');
  std::uint64_t stamp = ++puts;
  for (std::size_t place = 0; place < kStampBytes; ++place, stamp /= 64) {
    value[place] = static_cast<char>('0' + stamp % 64);
  }
  return value;
}

// An event adds a few entries at most, and a pass looks at each entry of its victims once and ends
// at least one.
std::uint64_t State::most_steps() const {
  return 100 + 20 * events * (std::min(events, most_entries_in_a_pass) + 1);
}

void State::fingerprint(Hasher& hasher) const {
  hasher.add(store.objects().size());
  for (const auto& [key, object] : store.objects()) kit::hash_all(hasher, key, object.value);
  kit::hash_all(hasher, store.in_doubt(), store.highest_version(), puts, budget);
}

}  // namespace reclaimsim::log
