#include "sim/search/descendants.h"

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>

#include "sim/trace/text.h"

namespace reclaimsim {

// From every process's parent, since not all kernels list a process's children.
std::vector<pid_t> descendants_of(pid_t process) {
  std::multimap<pid_t, pid_t> children;
  std::error_code error;
  std::filesystem::directory_iterator entry("/proc", error);
  for (; !error && entry != std::filesystem::directory_iterator(); entry.increment(error)) {
    const std::optional<std::uint64_t> id = parse_number(entry->path().filename().string());
    if (!id) continue;
    std::string status;
    std::getline(std::ifstream(entry->path() / "stat"), status);
    char state = 0;
    pid_t parent = 0;
    if (std::istringstream(status.substr(status.rfind(')') + 1)) >> state >> parent) {
      children.emplace(parent, static_cast<pid_t>(*id));
    }
  }
  std::vector<pid_t> family = {process};
  for (std::size_t next = 0; next < family.size(); ++next) {
    while (const auto child = children.extract(family[next])) family.push_back(child.mapped());
  }
  family.erase(family.begin());
  return family;
}

}  // namespace reclaimsim
