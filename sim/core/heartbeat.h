// How a worker process shows its parent that it is getting somewhere.
#pragma once

#include <atomic>
#include <cstdint>

namespace reclaimsim {

// From now on Recorder::progress() in this process counts up `beats`, which the parent can see.
void send_heartbeats_to(std::atomic<std::uint64_t>& beats);

// How often this process has called Recorder::progress().
std::uint64_t progress_reports();

}  // namespace reclaimsim
