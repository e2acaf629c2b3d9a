#include "sim/core/heartbeat.h"

#include "reclaimsim/subject.h"

namespace reclaimsim {
namespace {

std::atomic<std::uint64_t>* heartbeats = nullptr;

}  // namespace

void send_heartbeats_to(std::atomic<std::uint64_t>& beats) { heartbeats = &beats; }

void Recorder::progress() {
  if (heartbeats != nullptr) heartbeats->fetch_add(1, std::memory_order_relaxed);
}

}  // namespace reclaimsim
