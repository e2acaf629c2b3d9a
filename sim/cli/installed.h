// The findings that come with the program.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace reclaimsim {

// Nothing in a user's own program, whose subjects they are not about.
std::optional<std::filesystem::path> installed_findings();

// The trace files at or below these paths. A path that does not exist may name installed findings,
// as in `rocksdb`, `findings/rocksdb` or `rocksdb/NAME`. Throws InputError.
std::vector<std::string> trace_paths(std::vector<std::string> paths);
std::string locate_trace(const std::string& path);

}  // namespace reclaimsim
