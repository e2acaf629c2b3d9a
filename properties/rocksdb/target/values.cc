#include "properties/rocksdb/target/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

namespace reclaimsim::rocksdb_subject {
namespace {

constexpr char kFillerMark = ':';

// Never a '+'. In short fillers each byte comes four times, so that compression has something to
// do; long ones stay long when compressed.
void append_filler(std::string& bytes, std::string_view label, std::size_t size) {
  const std::size_t run = size > 10'000 ? 1 : 4;
  std::uint32_t state = 1;
  for (const char letter : label) state = state * 31 + static_cast<unsigned char>(letter);
  const std::size_t start = bytes.size();
  bytes.resize(start + size);
  for (std::size_t done = 0; done < size; ++done) {
    if ((done & (run - 1)) == 0) state = state * 1664525 + 1013904223;
    bytes[start + done] = static_cast<char>('0' + (state >> 26));
  }
}

// Every audit reads the same few values again.
const std::string& with_filler(std::string_view label, std::size_t size) {
  constexpr std::size_t kMostKept = 256;
  thread_local std::map<std::string, std::string, std::less<>> kept;
  if (const auto found = kept.find(label); found != kept.end()) return found->second;
  if (kept.size() == kMostKept) kept.clear();
  std::string& bytes = kept[std::string(label)] = std::string(label) + kFillerMark;
  append_filler(bytes, label, size);
  return bytes;
}

// Lasts until the next call.
std::string_view view_of_bytes(std::string_view label) {
  const std::size_t star = label.find('*');
  if (star == std::string_view::npos) return label;
  constexpr std::size_t kMostFiller = 1 << 20;  // damaged bytes may claim any size
  std::size_t size = 0;
  std::from_chars(label.data() + star + 1, label.data() + label.size(), size);
  return with_filler(label, std::min(size, kMostFiller));
}

class AppendOperator final : public rocksdb::MergeOperator {
 public:
  explicit AppendOperator(bool partial) : partial_(partial) {}
  [[nodiscard]] const char* Name() const override { return "ReclaimsimAppend"; }

  bool FullMergeV2(const MergeOperationInput& in, MergeOperationOutput* out) const override {
    bool first = in.existing_value == nullptr;
    std::string joined = first ? "" : in.existing_value->ToString();
    for (const rocksdb::Slice& operand : in.operand_list) {
      if (!std::exchange(first, false)) joined += '+';
      joined += operand.ToStringView();
    }
    out->new_value = std::move(joined);
    return true;
  }

  bool PartialMerge(const rocksdb::Slice&, const rocksdb::Slice& left, const rocksdb::Slice& right,
                    std::string* joined, rocksdb::Logger*) const override {
    if (partial_) *joined = left.ToString() + "+" + right.ToString();
    return partial_;
  }

 private:
  bool partial_;
};

class HarmlessFilter final : public rocksdb::CompactionFilter {
 public:
  explicit HarmlessFilter(bool rewrites) : rewrites_(rewrites) {}
  [[nodiscard]] const char* Name() const override { return "ReclaimsimHarmless"; }

  bool Filter(int, const rocksdb::Slice&, const rocksdb::Slice& value, std::string* new_value,
              bool* changed) const override {
    if (rewrites_) *new_value = value.ToString();
    *changed = rewrites_;
    return false;
  }

 private:
  bool rewrites_;
};

}  // namespace

std::string bytes_of(std::string_view label) { return std::string(view_of_bytes(label)); }

std::string label_of(std::string_view bytes) {
  std::string labels;
  for (std::size_t start = 0; start <= bytes.size();) {
    const std::string_view piece = bytes.substr(start, bytes.find('+', start) - start);
    const std::string_view label = piece.substr(0, piece.find(kFillerMark));
    if (start > 0) labels += '+';
    const bool is_label = label.find_first_not_of("v0123456789.*") == std::string_view::npos;
    labels += is_label && view_of_bytes(label) == piece
                  ? std::string(label)
                  : fmt::format("({} damaged bytes)", piece.size());
    start += piece.size() + 1;
  }
  return labels;
}

std::shared_ptr<rocksdb::MergeOperator> append_operator(bool partial) {
  return std::make_shared<AppendOperator>(partial);
}

const rocksdb::CompactionFilter* harmless_filter(bool rewrites) {
  static const HarmlessFilter keeper(false);
  static const HarmlessFilter rewriter(true);
  return rewrites ? &rewriter : &keeper;
}

}  // namespace reclaimsim::rocksdb_subject
