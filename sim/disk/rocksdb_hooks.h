// What RocksDB does not ask its Env about, and sim/threads does not cover.
#pragma once

#include <string_view>

namespace reclaimsim::disk {

// The path of the database on which the hooks are tried.
constexpr std::string_view kTrialDatabase = "/reclaimsim-trial";

// The name of a hook that other libraries would pass by, or null.
const char* find_bypassed_hook();

// Throws HarnessError unless the hooks work in this program.
void check_rocksdb_hooks();

}  // namespace reclaimsim::disk
