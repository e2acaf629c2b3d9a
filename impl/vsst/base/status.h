#pragma once

#include <rocksdb/status.h>

namespace reclaimsim::vsst {
using Status = rocksdb::Status;
}

// Returns from the calling function if `call` fails.
#define VSST_TRY(call)                                             \
  do {                                                             \
    if (rocksdb::Status tried = (call); !tried.ok()) return tried; \
  } while (false)
