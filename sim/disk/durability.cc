// What a sync makes durable, and what a power loss takes. A tear is a sync of some part of what
// is unsynced, after which the rest is undone.
#include <algorithm>
#include <utility>

#include "reclaimsim/choices.h"
#include "reclaimsim/hasher.h"
#include "sim/disk/random_names.h"
#include "sim/disk/tree.h"

namespace reclaimsim::disk {
namespace {

bool is_synced(const Node& node) {
  return node.unsynced_changes.empty() && !node.synced_bytes &&
         node.synced_size == node.bytes.size();
}

// Seeded by path, so that a file's fate stays the same while the shrinker removes other files.
class Tear {
 public:
  Tear(std::uint64_t tear, std::string_view path) : tears_(tear != 0), prng_(seed(tear, path)) {}

  // How many of `count` survive. The extremes are as likely as all between them.
  std::size_t spared(std::size_t count) {
    if (!tears_) return 0;
    return prng_.one_in(2) ? prng_.below(2) * count : prng_.between(0, count);
  }

  bool spares_one() { return tears_ && prng_.one_in(2); }

 private:
  static std::uint64_t seed(std::uint64_t tear, std::string_view path) {
    Hasher hasher;
    hasher.add(tear);
    hasher.add(steady_part(path));
    return hasher.finish().low;
  }

  bool tears_;
  Prng prng_;
};

void tear_file(Node& file, Tear& tear) {
  if (file.synced_bytes && tear.spared(1) == 0) {
    file.bytes = std::move(*file.synced_bytes);
  } else {
    file.bytes.resize(file.synced_size + tear.spared(file.bytes.size() - file.synced_size));
  }
  file.synced_bytes.reset();
  file.synced_size = file.bytes.size();
}

// A sector that was not written holds its old bytes, or zeros if it had none.
void tear_sectors(Node& file, Tear& tear, std::size_t sector_bytes) {
  const bool was_cut = file.synced_bytes && file.synced_bytes->size() > file.synced_size;
  if (was_cut && !tear.spares_one()) {
    file.bytes = std::move(*file.synced_bytes);
  } else {
    FileBytes old = (file.synced_bytes ? *file.synced_bytes : file.bytes).first(file.synced_size);
    file.bytes.resize(file.synced_size + tear.spared(file.bytes.size() - file.synced_size));
    old.resize(file.bytes.size());
    const std::size_t end = std::max(old.stored().size(), file.bytes.stored().size());
    std::string sector(std::min(sector_bytes, end), '\0');
    for (std::size_t start = 0; start < end; start += sector_bytes) {
      if (!tear.spares_one()) file.bytes.write(start, {sector.data(), old.read(start, sector)});
    }
  }
  file.synced_bytes.reset();
  file.synced_size = file.bytes.size();
}

}  // namespace

void Tree::sync(NodeId id) {
  if (is_synced((*this)[id])) return;
  Node& node = change(id);
  node.synced_bytes.reset();
  node.synced_size = node.bytes.size();
  node.resized_to = 0;
  sync_changes_through(id, serial_);
}

void Tree::sync_metadata(NodeId id) {
  sync_changes_through(id, serial_);
  Node& node = change(id);
  if (!node.synced_bytes && node.resized_to <= node.synced_size) return;
  if (!node.synced_bytes) node.synced_bytes = node.bytes;
  node.synced_bytes->resize(node.synced_size);
  node.synced_size = std::max(node.synced_size, node.resized_to);
  node.synced_bytes->resize(node.synced_size);
}

void Tree::sync_name(const Place& place) {
  const std::vector<EntryChange>& changes = (*this)[place.directory].unsynced_changes;
  const auto last = std::find_if(changes.rbegin(), changes.rend(),
                                 [&](const EntryChange& each) { return each.name == place.name; });
  if (last != changes.rend()) sync_one_change(place.directory, last->serial);
}

void Tree::sync_changes_through(NodeId directory, std::uint64_t serial) {
  std::vector<std::pair<NodeId, std::uint64_t>> other_halves;
  std::erase_if(change(directory).unsynced_changes, [&](const EntryChange& undo) {
    if (undo.serial <= serial && undo.other_directory != NodeId::none) {
      other_halves.emplace_back(undo.other_directory, undo.serial);
    }
    return undo.serial <= serial;
  });
  for (const auto& [other, its_serial] : other_halves) sync_changes_through(other, its_serial);
}

// Each name's own changes stay in order: a file that was renamed away is not lost to a later one
// that took its name.
void Tree::sync_one_change(NodeId directory, std::uint64_t serial) {
  std::vector<std::pair<NodeId, std::uint64_t>> pending = {{directory, serial}};
  while (!pending.empty()) {
    const auto [where, which] = pending.back();
    pending.pop_back();
    std::vector<EntryChange>& changes = change(where).unsynced_changes;
    for (std::size_t index = changes.size(); index-- > 0;) {
      const EntryChange& part = changes[index];
      if (part.serial != which) continue;
      if (part.other_directory != NodeId::none) pending.emplace_back(part.other_directory, which);
      for (std::size_t earlier = index; earlier-- > 0;) {
        if (changes[earlier].name != part.name) continue;
        pending.emplace_back(where, changes[earlier].serial);
        break;
      }
      changes.erase(changes.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
}

void Tree::undo_unsynced_changes(NodeId directory) {
  Node& node = change(directory);
  for (; !node.unsynced_changes.empty(); node.unsynced_changes.pop_back()) {
    const EntryChange& undo = node.unsynced_changes.back();
    if (undo.before == NodeId::none) {
      node.entries.erase(undo.name);
    } else {
      node.entries.insert_or_assign(undo.name, undo.before);
    }
  }
}

void Tree::lose_power(const Fault& fault) {
  evict(true);
  std::vector<std::pair<NodeId, Tear>> at_risk;
  walk(Reach::revivable, [&](const std::string& path, NodeId id, bool first) {
    if (first && !is_synced((*this)[id])) at_risk.emplace_back(id, Tear(fault.tear, path));
  });
  for (auto& [id, its_tear] : at_risk) {
    if (fault.keeps_names) sync_metadata(id);
    Node& node = change(id);
    node.resized_to = 0;
    if (!node.is_directory && fault.reordered_sector_bytes > 0) {
      tear_sectors(node, its_tear, fault.reordered_sector_bytes);
    } else if (!node.is_directory) {
      tear_file(node, its_tear);
    } else if (fault.reorders_names) {
      for (const EntryChange& each : std::vector(node.unsynced_changes)) {
        if (its_tear.spares_one()) sync_one_change(id, each.serial);
      }
    } else if (const std::size_t spared = its_tear.spared(node.unsynced_changes.size())) {
      sync_changes_through(id, node.unsynced_changes[spared - 1].serial);
    }
  }
  for (const auto& each : at_risk) undo_unsynced_changes(each.first);
  collect_garbage();
}

}  // namespace reclaimsim::disk
