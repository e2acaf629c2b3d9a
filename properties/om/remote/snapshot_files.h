// no-stray-files, for a system on the harness's disk that names a snapshot's files by its id: once
// settled, a purged snapshot has no directory, and each other one has one. A single file may record
// a purged one's place in the chain, for as long as its bucket has snapshots.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "properties/om/target/answer.h"

namespace reclaimsim::om {

class SnapshotFiles {
 public:
  // Takes each list of the system's snapshots.
  void follow(const std::vector<SnapshotRow>& rows);
  [[nodiscard]] std::optional<Failure> find_stray(const Disk& disk) const;

 private:
  struct Seen {
    std::string bucket;
    std::string words;
    bool is_kept = true;
  };
  std::map<std::string, Seen> by_id_;
};

}  // namespace reclaimsim::om
