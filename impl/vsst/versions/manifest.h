// Version edits, as the manifest holds them.
#pragma once

#include <string>
#include <vector>

#include "impl/vsst/base/options.h"
#include "impl/vsst/base/status.h"
#include "impl/vsst/tables/table.h"

namespace reclaimsim::vsst {

struct Counters {
  FileNumber log_number = {};  // the one log that is not yet in tables; 0 if there is none
  FileNumber next_number{1};
  Sequence last_sequence = {};
};

// The next version, while it is being put together.
struct Draft {
  Levels levels;
  std::vector<std::shared_ptr<Backing>> announced = {};  // files getting their first virtual table
};

// The edit that leads from `before` to `after`.
std::string encode_edit(const Levels& before, const Draft& after, const Counters& counters);

// The edit that leads from nothing to `levels`.
std::string encode_whole_version(const Levels& levels, const Counters& counters);

Status replay_manifest(const Options& options, const std::string& path, Levels& levels,
                       Counters& counters);

}  // namespace reclaimsim::vsst
