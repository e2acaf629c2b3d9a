// The loop that follows a fault: close, restart, open, and again if a fault strikes the recovery.
//
//   if (disk.struck()) {
//     const Recovery recovery = recover(disk, [&] { store.reset(); }, [&] { status = open(); });
//     if (!status.ok() || !model.recover(recovery.loss, read_all())) recorder.fail(...);
//   }
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "reclaimsim/disk.h"
#include "reclaimsim/prefixes.h"

namespace reclaimsim {

struct Recovery {
  std::vector<Fault> faults;  // the first, and then those that struck the recovery
  Loss loss = Loss::process;  // the worst that they did
};

// `close` drops all that the process held. `open` may also read what it finds, so that a read error
// counts as a fault of the recovery. It is called until no fault strikes inside it, and what an
// interrupted call throws is ignored. With no fault at all, this is a clean close and an open.
Recovery recover(Disk& disk, const std::function<void()>& close, const std::function<void()>& open);

// For `close`: drops an object as a real kill does, without running its destructor. Its memory is
// never freed, so use this only for what cannot be closed. With Subject::threads, every other
// thread but RocksDB's runs until it waits, and then never again.
void abandon(std::shared_ptr<const void> object);

}  // namespace reclaimsim
