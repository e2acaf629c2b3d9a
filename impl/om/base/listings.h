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
  bool truncated = false;  // more follow the last item

  // Returns false, and marks the page truncated, if it is already full.
  bool add(Item item, std::size_t most) {
    truncated = items.size() == most;
    if (!truncated) items.push_back(std::move(item));
    return !truncated;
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
