// Calls that change no row, as a monitor or a backup tool makes them.
#pragma once

#include <string_view>

#include "properties/rocksdb/target/instance.h"

namespace reclaimsim::rocksdb_subject {

// `wals`, `live`, `tables` or `sizes`.
Status list_files(rocksdb::DB& db, Family* family, std::string_view what);

// Stops `background` work, `manual` compactions or writes to the `wal`, and lets them go on.
Status hold_briefly(rocksdb::DB& db, std::string_view what);

}  // namespace reclaimsim::rocksdb_subject
