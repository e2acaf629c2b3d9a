// From an OPTIONS file to the settings of runs.
#pragma once

#include <string_view>

#include "reclaimsim/native.h"

namespace reclaimsim::rocksdb_subject {

// As Native::read_options. A run has three column families, so there is a variant for each of the
// file's that differ: it is the run's `default`, and the next two are `f` and `g`.
Configuration read_configuration(std::string_view text, std::string_view file_name,
                                 const Values& on_top);

}  // namespace reclaimsim::rocksdb_subject
