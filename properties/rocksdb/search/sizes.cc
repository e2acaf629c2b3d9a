#include "properties/rocksdb/search/sizes.h"

#include <algorithm>

namespace reclaimsim::rocksdb_subject {
namespace {

constexpr std::uint64_t kWalBlock = 32'768;
constexpr std::uint64_t kRecordOverhead = 34;  // about: headers, key and label

}  // namespace

std::uint64_t draw_size(Choices& choices, bool near_boundaries) {
  // A length's second and third byte, a table's block, a first readahead, and a file's buffer.
  if (near_boundaries && choices.one_in(3)) {
    return choices.one_of<std::uint64_t>({128, 128, 4096, 4096, 8192, 16'384, kWalBlock, 65'536}) +
           8 - choices.below(2 * kRecordOverhead);
  }
  if (choices.one_in(10)) return choices.one_of({40'000, 100'000});
  return choices.one_of({0, 10, 10, 100, 100, 100, 1000, 5000});
}

std::optional<std::uint64_t> WalApproach::next(std::uint64_t wal_bytes, Choices& choices) {
  constexpr std::uint64_t kNear = 10 * kRecordOverhead;
  if (puts_left_ == 0 || (last_size_ > 0 && wal_bytes <= last_wal_bytes_)) return std::nullopt;
  const std::uint64_t distance = kWalBlock - wal_bytes % kWalBlock;
  const bool has_passed = last_size_ > 0 && wal_bytes / kWalBlock > last_wal_bytes_ / kWalBlock;
  if (--puts_left_ == 0 || has_passed || distance < kRecordOverhead) {
    puts_left_ = 0;
    return choices.one_of<std::uint64_t>({0, 100, kWalBlock, 100'000});
  }
  const std::uint64_t margin = distance > kNear ? distance / 8 : choices.below(12);
  std::uint64_t size = distance - std::min(distance, kRecordOverhead + margin);
  if (const std::uint64_t growth = wal_bytes - last_wal_bytes_;
      last_size_ > 0 && growth > kRecordOverhead) {
    size = std::min(size * last_size_ / (growth - kRecordOverhead), kWalBlock);
  }
  last_wal_bytes_ = wal_bytes;
  return last_size_ = std::max<std::uint64_t>(size, 1);
}

}  // namespace reclaimsim::rocksdb_subject
