#include "properties/rocksdb/target/timestamps.h"

#include <rocksdb/slice.h>
#include <rocksdb/version.h>

#include <cstring>
#include <limits>

namespace reclaimsim::rocksdb_subject {
namespace {

using rocksdb::Slice;

constexpr std::size_t kTimestampBytes = sizeof(std::uint64_t);

Slice slice_of(const std::uint64_t& number) {
  return {reinterpret_cast<const char*>(&number), kTimestampBytes};
}

// For the releases that bring none.
class NewestFirst final : public rocksdb::Comparator {
 public:
  NewestFirst() : Comparator(kTimestampBytes) {}
  [[nodiscard]] const char* Name() const override { return "ReclaimsimNewestFirst"; }

  [[nodiscard]] int Compare(const Slice& one, const Slice& other) const override {
    const int by_key = CompareWithoutTimestamp(one, true, other, true);
    return by_key != 0 ? by_key : CompareTimestamp(timestamp_in(other), timestamp_in(one));
  }
  using Comparator::CompareWithoutTimestamp;
  [[nodiscard]] int CompareWithoutTimestamp(const Slice& one, bool one_has_it, const Slice& other,
                                            bool other_has_it) const override {
    return key_in(one, one_has_it).compare(key_in(other, other_has_it));
  }
  [[nodiscard]] int CompareTimestamp(const Slice& one, const Slice& other) const override {
    return number_in(&one) < number_in(&other) ? -1 : static_cast<int>(one != other);
  }
  void FindShortestSeparator(std::string*, const Slice&) const override {}
  void FindShortSuccessor(std::string*) const override {}

 private:
  static Slice key_in(const Slice& bytes, bool has_timestamp) {
    return {bytes.data(), bytes.size() - (has_timestamp ? kTimestampBytes : 0)};
  }
  static Slice timestamp_in(const Slice& bytes) {
    return {bytes.data() + bytes.size() - kTimestampBytes, kTimestampBytes};
  }
};

}  // namespace

const rocksdb::Comparator* timestamp_comparator() {
#if ROCKSDB_MAJOR >= 9
  return rocksdb::BytewiseComparatorWithU64Ts();
#else
  static const NewestFirst kComparator;
  return &kComparator;
#endif
}

const Slice* end_of_time() {
  static constexpr std::uint64_t kGreatest = std::numeric_limits<std::uint64_t>::max();
  static const Slice kSlice = slice_of(kGreatest);
  return &kSlice;
}

std::uint64_t number_in(const Slice* timestamp) {
  std::uint64_t number = 0;
  std::memcpy(&number, timestamp->data(), kTimestampBytes);
  return number;
}

const Slice* Timestamps::next() {
  return &slices_.emplace_back(slice_of(numbers_.emplace_back(numbers_.size() + 1)));
}

}  // namespace reclaimsim::rocksdb_subject
