#pragma once

namespace reclaimsim::rocksdb_subject {

// RocksDB picks among files that are marked for compaction with a generator that it seeds from an
// address. This makes it pick the first, in every database of the process. It uses a sync point,
// and for a RocksDB that has none, replaces a member of that generator.
void make_picks_steady();

}  // namespace reclaimsim::rocksdb_subject
