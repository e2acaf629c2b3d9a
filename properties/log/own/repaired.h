// The part of `settles` that does not take the repair service's word for being idle: each live
// object must then be in the files of enough backups that are up.
#pragma once

#include "impl/log/master.h"
#include "model/log/store.h"
#include "properties/log/explain/reporter.h"
#include "properties/log/own/outages.h"

namespace reclaimsim::log {

// Of the master it reads only where its files are.
Check check_repaired(const model::Store& store, const Master& master, rocksdb::Env& env,
                     const Outages& outages);

}  // namespace reclaimsim::log
