#include "properties/vsst/search/fingerprint.h"

namespace reclaimsim::vsst {
namespace {

void add_contents(Hasher& hasher, const model::Contents& contents) {
  hasher.add(contents.size());
  for (const auto& [key, value] : contents) {
    hasher.add(key);
    hasher.add(value);
  }
}

}  // namespace

void fingerprint_model(const Rig& rig, Hasher& hasher) {
  add_contents(hasher, rig.model.live);
  hasher.add(rig.values_written);
  for (const auto& [name, copy] : rig.model.snapshots) {
    hasher.add("snapshot " + name);
    add_contents(hasher, copy.contents);
  }
  for (const auto& [name, iterator] : rig.model.iterators) {
    hasher.add("iterator " + name);
    hasher.add(static_cast<std::uint64_t>(iterator.cursor.place));
    hasher.add(iterator.cursor.key);
    add_contents(hasher, iterator.source.contents);
  }
}

}  // namespace reclaimsim::vsst
