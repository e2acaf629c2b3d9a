// Which release of RocksDB this is built with.
#pragma once

#include <rocksdb/version.h>

#define RECLAIMSIM_ROCKSDB_AT_LEAST(major, minor) \
  (ROCKSDB_MAJOR * 100 + ROCKSDB_MINOR >= (major) * 100 + (minor))

static_assert(RECLAIMSIM_ROCKSDB_AT_LEAST(7, 8), "reclaimsim needs RocksDB 7.8 or later");
