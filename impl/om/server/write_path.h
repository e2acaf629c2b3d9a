// A request goes into the log, is applied to the table cache, and is acknowledged. Later a flush
// commits it to RocksDB, in one batch with its index. Recovery replays the log from that index.
#pragma once

#include <cstddef>
#include <limits>

#include "impl/om/base/requests.h"

namespace reclaimsim::om::impl {

struct Node;

constexpr std::size_t kAllTransactions = std::numeric_limits<std::size_t>::max();

Reply submit(Node& node, Request request);

// Commits the oldest staged transactions, and returns how many.
std::size_t flush(Node& node, std::size_t most = kAllTransactions);

// Opens the storage of a node that has only its options, and brings it up to the end of the log.
void recover(Node& node);

}  // namespace reclaimsim::om::impl
