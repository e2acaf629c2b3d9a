#include "model/om/tree.h"

#include <algorithm>

namespace reclaimsim::om::model {
namespace {

constexpr std::ptrdiff_t kDeepestPath = 256;

// "d/e/" for both "d/e/f" and "d/e/f/".
std::string_view above(std::string_view path) {
  path.remove_suffix(path.ends_with('/') ? 1 : 0);
  return path.substr(0, path.rfind('/') + 1);
}

using ByIdentity = std::map<Identity, const std::pair<const std::string, Entry>*>;

ByIdentity by_identity(const Tree& tree) {
  ByIdentity index;
  for (const auto& each : tree.entries) index[each.second.identity] = &each;
  return index;
}

// Moving a directory renames it, and not what is inside it.
bool same_place(const Tree& from, std::string_view was, const Tree& to, std::string_view is) {
  if (!from.has_directories) return was == is;
  return from.parent(was) == to.parent(is) &&
         was.substr(above(was).size()) == is.substr(above(is).size());
}

}  // namespace

bool Tree::is_valid(std::string_view path) const {
  if (!has_directories) return !path.empty();
  const std::string fenced = std::string("/").append(path).append("/");
  const auto has = [&](std::string_view text) { return fenced.find(text) != std::string::npos; };
  return !has("//") && !has("/./") && !has("/../") &&
         std::count(path.begin(), path.end(), '/') < kDeepestPath;
}

const Entry* Tree::file(std::string_view path) const {
  const auto found = entries.find(path);
  return found == entries.end() || is_directory(path) ? nullptr : &found->second;
}

const Entry* Tree::directory(std::string_view path) const {
  if (!has_directories) return nullptr;
  const auto found = entries.find(std::string(path) + '/');
  return found == entries.end() ? nullptr : &found->second;
}

std::optional<Identity> Tree::parent(std::string_view path) const {
  if (!has_directories || above(path).empty()) return root;
  const auto found = entries.find(above(path));
  return found == entries.end() ? std::nullopt : std::optional(found->second.identity);
}

std::vector<std::string> Tree::missing_parents(std::string_view path) const {
  std::vector<std::string> missing;
  for (; !parent(path); path = above(path)) missing.emplace_back(above(path));
  return missing;
}

void Tree::count_rename_in_parent(std::string_view path) {
  if (has_directories && !above(path).empty()) ++entries.find(above(path))->second.renames;
}

Answer Tree::may_read(std::string_view path) const {
  if (file(path) != nullptr) return kOk;
  return directory(path) != nullptr ? "not-a-file" : "no-such-key";
}

Answer Tree::may_write(std::string_view path) const {
  if (!is_valid(path)) return "invalid-name";
  for (std::string& missing : missing_parents(path)) {
    missing.pop_back();
    if (file(missing) != nullptr) return "not-a-directory";
  }
  return directory(path) != nullptr ? "not-a-file" : kOk;
}

std::vector<Change> diff(const Tree& from, const Tree& to) {
  using Kind = Change::Kind;
  const ByIdentity before = by_identity(from);
  const ByIdentity after = by_identity(to);
  std::vector<Change> changes;
  for (const auto& [path, was] : from.entries) {
    const auto now = after.find(was.identity);
    if (now == after.end()) {
      const Identity parent = from.parent(path).value();
      if (parent == to.root || after.contains(parent)) {
        changes.push_back({Kind::deleted, path});
      }
      continue;
    }
    const auto& [new_path, is] = *now->second;
    const bool moved = !same_place(from, path, to, new_path);
    if (moved) changes.push_back({Kind::renamed, path, new_path});
    if (is.blocks != was.blocks || is.tag != was.tag || (!moved && is.renames != was.renames)) {
      changes.push_back({Kind::modified, path});
    }
  }
  for (const auto& [path, is] : to.entries) {
    if (!before.contains(is.identity)) changes.push_back({Kind::created, path});
  }
  std::sort(changes.begin(), changes.end(), [](const Change& one, const Change& other) {
    return one.kind != other.kind ? one.kind < other.kind : one.path < other.path;
  });
  return changes;
}

bool is_redundant(const Change& change, const Tree& from, const Tree& to) {
  using Kind = Change::Kind;
  if (change.kind == Kind::modified && from.is_directory(change.path)) return true;
  const auto old = from.entries.find(change.path);
  if (old == from.entries.end() || change.kind == Kind::created) return false;
  const Entry& was = old->second;
  const ByIdentity after = by_identity(to);
  const auto now = after.find(was.identity);
  if (now == after.end()) {
    const Identity parent = from.parent(change.path).value();
    return change.kind == Kind::deleted && parent != to.root && !after.contains(parent);
  }
  const auto& [new_path, is] = *now->second;
  if (change.kind == Kind::renamed)
    return change.new_path == new_path && same_place(from, change.path, to, new_path);
  return change.kind == Kind::modified && is.blocks == was.blocks && is.tag == was.tag &&
         (is.version != was.version || is.writer != was.writer);
}

}  // namespace reclaimsim::om::model
