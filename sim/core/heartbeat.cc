#include "sim/core/heartbeat.h"

#include "reclaimsim/subject.h"

namespace reclaimsim {
namespace {

std::atomic<std::uint64_t>* heartbeats = nullptr;
std::atomic<std::uint64_t> reports_of_progress = 0;

}  // namespace

void send_heartbeats_to(std::atomic<std::uint64_t>& beats) { heartbeats = &beats; }

std::uint64_t progress_reports() { return reports_of_progress.load(std::memory_order_relaxed); }

void Recorder::progress() {
  reports_of_progress.store(progress_reports() + 1, std::memory_order_relaxed);
  if (heartbeats != nullptr) heartbeats->fetch_add(1, std::memory_order_relaxed);
}

}  // namespace reclaimsim
