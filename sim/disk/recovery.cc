#include "reclaimsim/recovery.h"

#include <exception>
#include <mutex>
#include <utility>

#include "sim/threads/switching.h"

namespace reclaimsim {
namespace {

void add_to_recovery(Recovery& recovery, const Fault& fault) {
  recovery.faults.push_back(fault);
  if (fault.kind == Fault::Kind::power_loss) {
    recovery.loss = Loss::power;
  } else if (fault.on == Fault::On::syncs && recovery.loss == Loss::process) {
    recovery.loss = Loss::failed_sync;
  }
}

}  // namespace

Recovery recover(Disk& disk, const std::function<void()>& close,
                 const std::function<void()>& open) {
  Recovery recovery;
  do {
    close();
    if (const std::optional<Fault> fault = disk.struck()) {
      add_to_recovery(recovery, *fault);
      disk.restart();
    }
    try {
      open();
    } catch (const std::exception&) {
      if (!disk.struck()) throw;
    }
  } while (disk.struck());
  return recovery;
}

void abandon(std::shared_ptr<const void> object) {
  threads::kill_threads(threads::Victims::all);
  const threads::Unscheduled unscheduled;
  // Kept reachable, so that a leak checker does not report it.
  static auto* const abandoned = new std::vector<std::shared_ptr<const void>>;
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  abandoned->push_back(std::move(object));
}

}  // namespace reclaimsim
