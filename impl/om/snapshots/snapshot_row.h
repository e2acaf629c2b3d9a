// Writing a snapshot's row.
#pragma once

#include <string>

#include "impl/om/state/chain.h"

namespace reclaimsim::om::impl {

class Transaction;

// /vol/BUCKET/NAME. A deleted snapshot has /UUID after that, which frees its name at once.
std::string snapshot_row(const Snapshot& snapshot);

// Writes the row of a snapshot in the chain that the transaction has changed.
void save_snapshot(Transaction& transaction, Snapshot& snapshot);
// The same for a change of status, which moves the row.
void mark_snapshot_deleted(Transaction& transaction, Snapshot& snapshot);

}  // namespace reclaimsim::om::impl
