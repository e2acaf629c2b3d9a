// Joins a run's script and the support that it uses into one C++ file.
#pragma once

#include "reclaimsim/native.h"

namespace reclaimsim::rocksdb_subject {

// As Native::write_program.
std::string write_program(const Trace& trace, std::span<const std::vector<std::string>> notes,
                          const std::optional<Failure>& failure);

}  // namespace reclaimsim::rocksdb_subject
