// The world of a run with several clients: each event is handed to one of their threads, and may
// still be under way when the next one comes.
#pragma once

#include <memory>

#include "reclaimsim/subject.h"

namespace reclaimsim::rocksdb_subject {

bool has_clients(const Setup& setup);
std::unique_ptr<World> open_shared_world(const Setup& setup, Recorder& recorder);

}  // namespace reclaimsim::rocksdb_subject
