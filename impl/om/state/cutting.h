// The log takes requests only up to a size, so a service may have to send one batch in pieces.
#pragma once

#include <cstddef>
#include <iterator>
#include <vector>

#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {

inline std::size_t change_bytes(const store::Change& change) {
  return change.key.size() + (change.value ? change.value->size() : 0);
}

// The room in one request. Its first row always fits, or that could never be sent.
class RequestRoom {
 public:
  explicit RequestRoom(const Node& node) : node_(node) {}

  // Removes and returns as many of the first items as still fit.
  template <typename Item, typename Bytes>
  std::vector<Item> take(std::vector<Item>& items, const Bytes& bytes_of) {
    auto end = items.begin();
    for (; end != items.end(); ++end, ++rows_) {
      bytes_ += bytes_of(*end);
      if (rows_ > 0 && bytes_ > node_.options.request_bytes) break;
    }
    std::vector<Item> taken(std::make_move_iterator(items.begin()), std::make_move_iterator(end));
    items.erase(items.begin(), end);
    if (!items.empty()) node_.probe(probe::kRequestCut);
    return taken;
  }

 private:
  const Node& node_;
  std::size_t rows_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace reclaimsim::om::impl
