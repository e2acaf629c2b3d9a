#include "sim/disk/directory/losses.h"

#include <algorithm>

namespace reclaimsim::disk {
namespace {

using NamedNodes = std::map<std::string, NodeId>;

NamedNodes names_in(const Tree& tree) {
  NamedNodes names;
  tree.walk(Tree::Reach::visible, [&](const std::string& path, NodeId id, bool) {
    if (!path.empty()) names[path.substr(1)] = id;
  });
  return names;
}

// What went or came with its directory is not named by itself.
bool has_parent_in(const NamedNodes& names, const std::string& path) {
  const std::size_t end = path.rfind('/');
  return end == std::string::npos || names.contains(path.substr(0, end));
}

std::string few_of(const std::vector<std::string>& parts) {
  constexpr std::size_t kMostNamed = 4;
  std::string text;
  for (std::size_t index = 0; index < std::min(parts.size(), kMostNamed); ++index) {
    if (index > 0) text += index + 1 == parts.size() ? " and " : ", ";
    text += parts[index];
  }
  if (parts.size() > kMostNamed)
    text += " and " + std::to_string(parts.size() - kMostNamed) + " more";
  return text;
}

std::string changed_part(const std::string& path, const FileBytes& before, const FileBytes& after) {
  const std::string_view old = before.without_padding();
  const std::string_view now = after.without_padding();
  if (old == now) return "the size of " + path;
  const auto same = std::ranges::mismatch(old, now).in1 - old.begin();
  return path + (same == 0 ? "" : " from byte " + std::to_string(same) + " on");
}

}  // namespace

std::vector<std::string> tell_losses(const Tree& before, const Tree& after) {
  const NamedNodes had = names_in(before);
  const NamedNodes has = names_in(after);
  std::vector<std::string> gone;
  std::vector<std::string> returned;
  std::vector<std::string> changed;
  for (const auto& [path, id] : had) {
    if (!has.contains(path) && has_parent_in(has, path)) gone.push_back(path);
  }
  for (const auto& [path, id] : has) {
    const auto old = had.find(path);
    if (old == had.end() || old->second != id) {
      if (has_parent_in(had, path)) returned.push_back(path);
    } else if (&before[id] != &after[id] && before[id].bytes != after[id].bytes) {
      changed.push_back(changed_part(path, before[id].bytes, after[id].bytes));
    }
  }
  std::vector<std::string> lines;
  if (!gone.empty())
    lines.push_back("loses names that no sync of a directory saved: " + few_of(gone));
  if (!returned.empty()) {
    lines.push_back("brings back names whose removal no sync saved: " + few_of(returned));
  }
  if (!changed.empty()) lines.push_back("loses data that no sync saved: " + few_of(changed));
  return lines;
}

}  // namespace reclaimsim::disk
