// Compares what concurrent calls saw with the model, and tells what is wrong.
#pragma once

#include <span>
#include <string>

#include "properties/rocksdb/clients/shared_rig.h"
#include "properties/rocksdb/target/reading.h"

namespace reclaimsim::rocksdb_subject {

constexpr std::string_view kReadMatchesModel = "read-matches-model";

// Who read, for the message of a failure.
struct Reader {
  std::string call;
  std::string_view property = kReadMatchesModel;
  // A copy may hold a write that is in the WAL and does not show yet, so it binds no later read.
  bool is_copy = false;
};

// Whether the history checks nothing any more. The report then says so.
bool admit_giving_up(const kit::Linearizable<model::ExposedStore>& history);

// Tells the history how a call ended, and what it saw if it was done. Returns its reply.
std::string conclude(SharedRig& rig, kit::CallId call, const Ending& ending, const Reader& reader,
                     std::vector<Seen> seen = {});

// Fails the run unless what was seen fits one of the states. With `may_lose`, a key may also have
// an older value that was not synced. Returns those that it fits.
std::vector<model::ExposedStore> keep_fitting(SharedRig& rig, const Reader& reader,
                                              std::vector<model::ExposedStore> states,
                                              std::span<const Seen> seen, bool may_lose = false);

// Reads a family whole. A scan that fails or is out of order fails the run.
Ending scan_into(SharedRig& rig, const Reader& reader, rocksdb::Iterator& iterator, Seen& seen,
                 Direction direction = Direction::forward);

// A read that fails is a wrong read, unless a fault has struck.
Ending judge_read(SharedRig& rig, const Reader& reader, const Status& status);

}  // namespace reclaimsim::rocksdb_subject
