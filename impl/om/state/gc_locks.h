// The GC lock of each snapshot. Services that decide by a snapshot share it; one that moves its
// rows or replaces its database holds it alone. A service takes all that it needs at once or not at
// all, so none waits while holding, and a crash releases everything.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/om/base/service.h"

namespace reclaimsim::om::impl {

struct GcLock {
  Service holder = Service::key_gc;
  std::optional<SnapshotId> snapshot = {};  // a lock on none is always free
  bool exclusive = false;
};

struct GcLocks {
  std::vector<GcLock> held;  // by holder, so that the order of taking leaves no trace

  bool try_take(std::initializer_list<GcLock> wanted) {
    for (const GcLock& want : wanted) {
      for (const GcLock& lock : held) {
        if (lock.snapshot == want.snapshot && (lock.exclusive || want.exclusive)) return false;
      }
    }
    for (const GcLock& want : wanted) {
      const auto later = [&](const GcLock& lock) { return lock.holder > want.holder; };
      if (want.snapshot) held.insert(std::find_if(held.begin(), held.end(), later), want);
    }
    return true;
  }

  void release(Service holder) {
    std::erase_if(held, [&](const GcLock& lock) { return lock.holder == holder; });
  }
};

}  // namespace reclaimsim::om::impl
