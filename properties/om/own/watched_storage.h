// A storage that notes which of its databases are opened and closed, so that no check has to ask
// the server about that.
#pragma once

#include <memory>
#include <set>
#include <string>

#include "impl/store/storage.h"

namespace reclaimsim::om {

// By path. The active store and the compactor's work are left out.
struct SnapshotsOpened {
  std::set<std::string> now;
  std::set<std::string> lately;  // since the watcher last cleared this
};

// `seen` must outlive the result.
std::unique_ptr<store::Storage> watch_storage(std::unique_ptr<store::Storage> storage,
                                              SnapshotsOpened& seen);

}  // namespace reclaimsim::om
