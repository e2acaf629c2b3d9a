#include "properties/log/state/state.h"

#include <algorithm>

#include "properties/log/state/settings.h"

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
  const auto add_key = [&](const model::Key& key, std::string_view value) {
    hasher.add(key.table);
    hasher.add(key.name);
    hasher.add(value);
  };
  hasher.add(store.objects().size());
  for (const auto& [key, object] : store.objects()) add_key(key, object.value);
  const auto& in_doubt = store.in_doubt();
  add_key(in_doubt ? in_doubt->key : model::Key{}, in_doubt ? in_doubt->value.value_or("") : "");
  hasher.add(store.highest_version());
  hasher.add(puts);
  for (const std::uint64_t left : {budget.writes, budget.rolls, budget.outages, budget.crashes}) {
    hasher.add(left);
  }
}

}  // namespace reclaimsim::log
