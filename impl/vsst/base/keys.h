// The vocabulary of the tree. Every range of keys is half open, table bounds included: a table
// whose last key is k ends at k followed by a zero byte. So one overlap test serves for points,
// range deletes and excises alike.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace reclaimsim::vsst {

// Files and virtual tables draw their numbers from one counter.
enum class FileNumber : std::uint64_t {};

// The order of writes, from 1. A file built for ingestion holds 0, and takes its table's number.
enum class Sequence : std::uint64_t {};

constexpr std::uint64_t raw(FileNumber number) { return static_cast<std::uint64_t>(number); }
constexpr std::uint64_t raw(Sequence sequence) { return static_cast<std::uint64_t>(sequence); }

enum class Direction { forward, backward };

struct Span {
  std::string begin;
  std::string end;

  [[nodiscard]] bool empty() const { return begin >= end; }
  [[nodiscard]] bool contains(std::string_view key) const { return begin <= key && key < end; }
  [[nodiscard]] bool contains(const Span& other) const {
    return begin <= other.begin && other.end <= end;
  }
  [[nodiscard]] bool overlaps(const Span& other) const {
    return std::max(begin, other.begin) < std::min(end, other.end);
  }
};

// The least key that is greater than `key`.
inline std::string successor(std::string_view key) { return std::string(key) + '\0'; }

inline Span span_of(std::string_view key) { return {std::string(key), successor(key)}; }

inline Span intersection(const Span& one, const Span& other) {
  return {std::max(one.begin, other.begin), std::min(one.end, other.end)};
}

inline void widen(std::optional<Span>& hull, const Span& span) {
  if (!hull) hull = span;
  if (span.begin < hull->begin) hull->begin = span.begin;
  if (span.end > hull->end) hull->end = span.end;
}

// One version of a key. Versions sort by key, then newest first.
struct Entry {
  std::string key;
  Sequence sequence = {};
  std::optional<std::string> value = {};  // absent for a delete
};

// Hides the versions in its span that are strictly older.
struct RangeDelete {
  Span span;
  Sequence sequence = {};
};

}  // namespace reclaimsim::vsst
