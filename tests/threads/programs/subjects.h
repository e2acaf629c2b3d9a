// Small threaded programs as subjects. Each has the bug `planted`, and is right without it.
#pragma once

#include <span>

#include "reclaimsim/subject.h"

namespace threaded {

reclaimsim::Subject mailbox_subject();   // a lost wake-up
reclaimsim::Subject accounts_subject();  // a deadlock
reclaimsim::Subject journal_subject();   // a missing sync
reclaimsim::Subject tally_subject();  // a lost update in RocksDB, which runs with all its threads

std::span<const reclaimsim::Subject> subjects();

}  // namespace threaded
