// no-stray-files, for a system on the harness's disk that names a snapshot's files by its id: once
// settled, a purged snapshot has no file, and each other one has one directory.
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
    std::string words;
    bool is_kept = true;
  };
  std::map<std::string, Seen> by_id_;
};

}  // namespace reclaimsim::om
