// no-referenced-reclaim: while the model has an object, no cleaner drops it, no liveness bit marks
// it dead, and no replica of it is freed unless enough others remain.
//
// The ledger follows where each object was written, and judges each free as it happens.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "impl/log/observer.h"
#include "model/log/store.h"
#include "properties/log/explain/reporter.h"

namespace reclaimsim::log {

class Ledger {
 public:
  struct Copy {
    model::Key key;
    std::string value;
    Version version;
    Bit bit;  // by where it was first written, which is what a backup goes by
  };
  struct Account {
    std::vector<Copy> copies;  // in the order of their bits
    std::set<BackupId> replicas;
    bool retired = false;
  };

  Check saw(const Happening& happening, const model::Store& store);

  [[nodiscard]] const Copy* owner_of(SegmentId segment, Bit bit) const;
  [[nodiscard]] bool in_log(SegmentId segment) const;
  [[nodiscard]] const std::map<SegmentId, Account>& accounts() const { return accounts_; }

 private:
  Check freed(SegmentId segment, BackupId backup, const model::Store& store);
  [[nodiscard]] std::size_t replicas_in_log(Version version) const;

  std::map<SegmentId, Account> accounts_;           // of the current log
  std::set<std::pair<Version, SegmentId>> copies_;  // the accounts' copies, by version
};

}  // namespace reclaimsim::log
