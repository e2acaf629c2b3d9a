// The implementation as the picture of a failure shows it.
#pragma once

#include "impl/log/master.h"
#include "properties/log/own/no_referenced_reclaim.h"
#include "properties/log/own/outages.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

// `master` is null while recovery waits for a backup.
View make_view(const model::Store& store, const Master* master, const Outages& outages,
               const Ledger& ledger, target::Version damaged);

}  // namespace reclaimsim::log
