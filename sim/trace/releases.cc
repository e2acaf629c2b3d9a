#include "sim/trace/releases.h"

#include <algorithm>
#include <cstdint>
#include <sstream>
#include <vector>

#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// Empty unless it is numbers joined by dots, perhaps after a `v`.
std::vector<std::uint64_t> release_numbers(std::string_view release) {
  if (release.starts_with('v')) release.remove_prefix(1);
  std::vector<std::uint64_t> numbers;
  std::istringstream parts{std::string(release)};
  for (std::string part; std::getline(parts, part, '.');) {
    const std::optional<std::uint64_t> number = parse_number(part);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::optional<std::pair<std::string, bool>> release_result_in(std::string_view line) {
  std::string sign;
  std::string key;
  std::string release;
  std::string result;
  std::istringstream(lower_case(line)) >> sign >> key >> release >> result;
  const bool fails = key == "release:" || (key == "on" && result.starts_with("fails"));
  if (sign != "#" || !(fails || (key == "on" && result.starts_with("passes")))) return std::nullopt;
  release.erase(release.find_last_not_of(":,.") + 1);
  if (release_numbers(release).empty()) return std::nullopt;
  return std::pair(release, fails);
}

bool is_at_least(std::string_view system, std::string_view release) {
  const std::vector<std::uint64_t> least = release_numbers(release);
  return !least.empty() && release_numbers(system.substr(system.rfind(' ') + 1)) >= least;
}

std::optional<std::string> first_if_all_later(std::span<const std::string> releases,
                                              std::string_view system) {
  const std::vector<std::uint64_t> here = release_numbers(system.substr(system.rfind(' ') + 1));
  const auto first = std::ranges::min_element(releases, {}, release_numbers);
  if (here.empty() || first == releases.end() || release_numbers(*first) <= here)
    return std::nullopt;
  return *first;
}

}  // namespace reclaimsim
