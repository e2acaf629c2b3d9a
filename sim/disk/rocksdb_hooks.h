// What RocksDB does not ask its Env about: waiting, and starting threads.
#pragma once

#include <cstdint>

namespace reclaimsim::disk {

class JobQueue;

// The name of a hook that other libraries would pass by, or null.
const char* find_bypassed_hook();

// While one exists, a wait of this thread that is not recognised as a simulated database's runs
// `jobs` all the same, where it would otherwise hang.
struct WaitProbe {
  explicit WaitProbe(JobQueue& its_jobs);
  WaitProbe(const WaitProbe&) = delete;
  WaitProbe& operator=(const WaitProbe&) = delete;
  ~WaitProbe();

  JobQueue& jobs;
  std::uint64_t recognised = 0;
  std::uint64_t unrecognised = 0;
};

// Throws HarnessError unless the hooks work in this program.
void check_rocksdb_hooks();

}  // namespace reclaimsim::disk
