#include "reclaimsim/hasher.h"

#include <xxhash.h>

namespace reclaimsim {

// Seven bits a byte: most numbers are small, and the bytes are the same on every platform.
void Hasher::add_any(std::uint64_t number) {
  fold_when_long();
  for (; number >= kContinues; number >>= 7U)
    pending_.push_back(static_cast<char>(number | kContinues));
  pending_.push_back(static_cast<char>(number));
}

void Hasher::add(std::string_view bytes) {
  add(bytes.size());
  pending_.append(bytes);
}

Hash Hasher::finish() const {
  const XXH128_hash_t hash = XXH3_128bits(pending_.data(), pending_.size());
  return {.high = hash.high64, .low = hash.low64};
}

// Keeps memory flat however much is added.
void Hasher::fold_when_long() {
  if (pending_.size() < kFoldBytes) return;
  const Hash folded = finish();
  pending_.clear();
  add(folded.high);
  add(folded.low);
}

}  // namespace reclaimsim
