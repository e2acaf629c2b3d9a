// no-leak: once settled, the master's memory holds each live object once, the backups hold it once
// for each replica, and neither holds anything else. The backups' part is read from their files.
#pragma once

#include "impl/log/master.h"
#include "model/log/store.h"
#include "properties/log/explain/reporter.h"

namespace reclaimsim::log {

Check check_no_leak(const model::Store& store, const Master& master);

}  // namespace reclaimsim::log
