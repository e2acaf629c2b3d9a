// What all events that write have in common.
#pragma once

#include <string>

#include "properties/rocksdb/events/operation.h"

namespace reclaimsim::rocksdb_subject {

// SingleDelete is defined only for a key that is put once and never deleted or merged. Keys that
// end in '!' are kept for it.
bool is_write_once(std::string_view key);

// `v3`, or `v3*100`, from the event's number and its `size`.
std::string fresh_value(const Rig& rig, const Event& event, std::string_view suffix = {});

// An item of a batch or a file: `a` puts, `-a` deletes, `+a` merges, and `a..c` deletes a range.
// `f/` or `g/` in front names another family than the event's.
model::Write write_of_item(const Rig& rig, const Event& event, std::size_t position);

// Why the writes would misuse RocksDB, or wait for a lock. Empty if they would not.
std::string objection_to(const Rig& rig, const Writes& writes,
                         const HeldTransaction* owner = nullptr);

// Before any attempt, as even a failed one may take effect.
void remember_keys(Rig& rig, const Writes& writes);

rocksdb::WriteOptions write_options(const Rig& rig, bool sync);

// As one batch.
Ending write(Rig& rig, const Writes& writes, bool sync);

}  // namespace reclaimsim::rocksdb_subject
