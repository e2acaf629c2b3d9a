// The checkout's own traces and pages.
#pragma once

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace reclaimsim::rocksdb_subject {

inline const std::filesystem::path kRoot = RECLAIMSIM_SOURCE_DIR;

inline std::string text_of(const std::filesystem::path& file) {
  return (std::ostringstream() << std::ifstream(file).rdbuf()).str();
}

inline std::vector<std::filesystem::path> traces_in(const std::string& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(kRoot / folder)) {
    if (entry.path().extension() == ".trace") files.push_back(entry.path());
  }
  return files;
}

}  // namespace reclaimsim::rocksdb_subject
