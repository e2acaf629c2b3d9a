#include "sim/cli/installed.h"

#include "sim/cli/files.h"
#include "sim/report/identity.h"

namespace reclaimsim {

std::optional<std::filesystem::path> installed_findings() {
  if (!this_build().program.empty()) return std::nullopt;
  std::error_code error;
  const auto home = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  // In a build folder, and once installed.
  for (const char* place : {"share/findings", RECLAIMSIM_FINDINGS_FROM_PROGRAM}) {
    std::filesystem::path folder = std::filesystem::canonical(home / place, error);
    if (!error) return folder;
  }
  return std::nullopt;
}

std::string locate_trace(const std::string& path) {
  constexpr std::string_view kPrefix = "findings/";
  std::error_code error;
  if (path == "-" || path.starts_with('/') || path.starts_with('.') ||
      std::filesystem::exists(path, error)) {
    return path;
  }
  const std::optional<std::filesystem::path> folder = installed_findings();
  if (!folder) return path;
  const std::string inside = *folder / path.substr(path.starts_with(kPrefix) ? kPrefix.size() : 0);
  for (const std::string& candidate : {inside, inside + ".trace"}) {
    if (std::filesystem::exists(candidate, error)) return candidate;
  }
  return path;
}

std::vector<std::string> trace_paths(std::vector<std::string> paths) {
  for (std::string& path : paths) path = locate_trace(path);
  return expand_directories(paths, ".trace");
}

}  // namespace reclaimsim
