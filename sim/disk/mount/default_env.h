// RocksDB's default Env reaches a mount through the C library, like any other code. Two of its
// habits do not suit a simulation, and are replaced there:
// - it remembers its locks in a static set, which a simulated kill would not empty;
// - its info log costs time, and its writes would count as operations and differ between runs.
#pragma once

namespace reclaimsim::disk {

// Call it once.
void adapt_default_env();

}  // namespace reclaimsim::disk
