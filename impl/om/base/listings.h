// What reads return.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "impl/om/base/requests.h"

namespace reclaimsim::om::impl {

constexpr std::size_t kNoPageLimit = std::numeric_limits<std::size_t>::max();

template <typename Item>
struct Page {
  Status status = Status::ok;
  std::vector<Item> items = {};
  bool truncated = false;                  // more follow the last item or prefix
  std::vector<std::string> prefixes = {};  // each stands for all names that start with it

  // These two return false, and mark the page truncated, if it is already full.
  bool add(Item item, std::size_t most) {
    if (!has_room(most)) return false;
    items.push_back(std::move(item));
    return true;
  }
  bool add_prefix(std::string_view prefix, std::size_t most) {
    if (!prefixes.empty() && prefixes.back() == prefix) return true;
    if (!has_room(most)) return false;
    prefixes.emplace_back(prefix);
    return true;
  }

  // As in S3, a page of none is never truncated: it has no marker to go on from.
  bool has_room(std::size_t most) {
    const bool full = items.size() + prefixes.size() == most;
    truncated = full && most > 0;
    return !full;
  }
};

struct Object {
  std::string path;  // a directory's ends in '/'
  std::uint64_t bytes = 0;
  std::vector<BlockId> blocks = {};
  std::string tag = {};
  friend bool operator==(const Object&, const Object&) = default;
};

struct ListQuery {
  std::string prefix = {};
  std::string after = {};
  std::size_t most = kNoPageLimit;
  std::string delimiter = {};

  // For a name that starts with `prefix`: all of it up to and including the next delimiter, or
  // nothing if there is none.
  [[nodiscard]] std::string_view common_prefix(std::string_view name) const {
    const std::size_t at =
        delimiter.empty() ? std::string::npos : name.find(delimiter, prefix.size());
    return at == std::string::npos ? std::string_view() : name.substr(0, at + delimiter.size());
  }
};

struct ListedPart {
  std::uint32_t number = 0;
  std::uint64_t bytes = 0;
  std::string etag = {};
  friend bool operator==(const ListedPart&, const ListedPart&) = default;
};

struct Difference {
  enum class Kind : std::uint8_t { deleted, renamed, created, modified };  // in the order reported
  Kind kind = Kind::deleted;
  std::string path;           // the old one, unless created
  std::string new_path = {};  // if renamed
  friend bool operator==(const Difference&, const Difference&) = default;
};

}  // namespace reclaimsim::om::impl
