// A crash tries one choice of replicas, and a stale one is read only if all better ones are out of
// reach. So wherever a segment's replicas differ, this recovers a copy of the disk from each of
// them alone. That recovery may fail, but if it succeeds it must give the model's objects.
#pragma once

#include "impl/log/master.h"
#include "model/log/store.h"
#include "properties/log/explain/reporter.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::log {

// No write is in doubt, and no fault is armed. Of the master it reads only how to open its files.
Check check_any_replica(const model::Store& store, const Master& master, const Disk& disk);

}  // namespace reclaimsim::log
