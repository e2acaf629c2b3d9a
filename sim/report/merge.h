#pragma once

#include <span>
#include <string>

#include "sim/report/report.h"

namespace reclaimsim {

struct ShardReport {
  std::string path;
  Report report;
};

// The report of the whole campaign. Throws InputError unless these are all of its shards, each
// once and complete, from one build with one set of options.
Report merge_reports(std::span<const ShardReport> shards);

}  // namespace reclaimsim
