#include "sim/disk/tree.h"

#include <algorithm>
#include <atomic>
#include <utility>

namespace reclaimsim::disk {
namespace {

void keep_synced_bytes(Node& file) {
  if (file.synced_bytes) return;
  const FileBytes& lasting = file.uncached_bytes ? *file.uncached_bytes : file.bytes;
  file.synced_bytes = lasting.first(file.synced_size);
}

}  // namespace

Tree::Tree() : slots_(2) {
  slot(NodeId::root).node = std::make_shared<Node>(Node{.is_directory = true});
}

Tree::Tree(const Tree& other)
    : slots_(other.slots_),
      free_ids_(other.free_ids_),
      collect_at_size_(other.collect_at_size_),
      serial_(other.serial_),
      now_(other.now_) {
  for (Slot& each : slots_) each.open_count = 0;
}

Place Tree::find(std::string_view path) const {
  const bool may_climb = path.find("..") != std::string_view::npos;
  std::vector<Place> above;
  Place place{.node = NodeId::root};
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), name.size() + 1));
    if (name.empty() || name == ".") continue;
    if (place.node == NodeId::none) return {};
    if (!(*this)[place.node].is_directory) return {.through_file = true};
    if (name == "..") {
      if (above.empty()) continue;
      place = above.back();
      above.pop_back();
      continue;
    }
    if (may_climb) above.push_back(place);
    const auto& entries = (*this)[place.node].entries;
    const auto entry = entries.find(name);
    place = {place.node, name, entry == entries.end() ? NodeId::none : entry->second};
  }
  return place;
}

NodeId Tree::parent_of(NodeId directory) const {
  return slot(directory).links == 0 ? NodeId::none : slot(directory).last_linked_in;
}

std::optional<std::string> Tree::path_of(NodeId directory) const {
  std::string path;
  for (NodeId id = directory; id != NodeId::root; id = parent_of(id)) {
    if (parent_of(id) == NodeId::none) return {};
    const auto entry = std::ranges::find_if((*this)[parent_of(id)].entries,
                                            [&](const auto& each) { return each.second == id; });
    path.insert(0, '/' + entry->first);
  }
  return path;
}

NodeId Tree::create(const Place& place, bool is_directory) {
  if (free_ids_.empty() && slots_.size() >= collect_at_size_) collect_garbage();
  if (free_ids_.empty()) {
    free_ids_.push_back(static_cast<NodeId>(slots_.size()));
    slots_.emplace_back();
  }
  const NodeId id = free_ids_.back();
  free_ids_.pop_back();
  slot(id).node = std::make_shared<Node>(Node{.is_directory = is_directory, .modified = now_});
  if (place.directory != NodeId::none) link(place, id);
  return id;
}

void Tree::link(const Place& place, NodeId id) {
  ++serial_;
  set_entry(place, id, NodeId::none);
}

void Tree::rename(const Place& from, const Place& to) {
  const bool moves = from.directory != to.directory;
  ++serial_;
  set_entry(to, from.node, moves ? from.directory : NodeId::none);
  set_entry(from, NodeId::none, moves ? to.directory : NodeId::none);
}

void Tree::exchange(const Place& one, const Place& other) {
  const bool moves = one.directory != other.directory;
  ++serial_;
  set_entry(other, one.node, moves ? one.directory : NodeId::none);
  set_entry(one, other.node, moves ? other.directory : NodeId::none);
}

void Tree::write(NodeId id, std::size_t offset, std::string_view bytes) {
  Node& file = change(id);
  if (offset < file.synced_size) keep_synced_bytes(file);
  file.bytes.write(offset, bytes);
  if (file.uncached_bytes) file.uncached_bytes->write(offset, bytes);
  file.modified = now_;
}

void Tree::resize(NodeId id, std::size_t size) {
  Node& file = change(id);
  if (size < file.synced_size) {
    keep_synced_bytes(file);
    file.synced_size = size;
  }
  if (size != file.bytes.size()) file.resized_to = size;
  file.bytes.resize(size);
  if (file.uncached_bytes) file.uncached_bytes->resize(size);
  file.modified = now_;
}

void Tree::store_all(NodeId id) {
  const FileBytes& bytes = (*this)[id].bytes;
  if (bytes.stored().size() < bytes.size()) change(id).bytes.store_all();
}

// As on Linux: the dirty pages are marked clean and never written, so no later sync saves them.
void Tree::fail_sync(NodeId id, bool stays_cached) {
  Node& file = change(id);
  if (file.is_directory || (!file.synced_bytes && file.synced_size == file.bytes.size())) return;
  keep_synced_bytes(file);
  file.uncached_bytes = file.synced_bytes;
  file.uncached_bytes->resize(file.bytes.size());
  file.stays_cached = stays_cached;
}

void Tree::evict(bool all) {
  for (std::size_t index = 0; index < slots_.size(); ++index) {
    const Node* node = slots_[index].node.get();
    if (node == nullptr || !node->uncached_bytes || (node->stays_cached && !all)) continue;
    Node& file = change(static_cast<NodeId>(index));
    file.bytes = *std::exchange(file.uncached_bytes, std::nullopt);
  }
}

void Tree::end_process() {
  for (Slot& each : slots_) each.open_count = 0;
  evict(false);
}

void Tree::walk(Reach reach, const Visitor& visit) const {
  std::vector<bool> met(slots_.size());
  std::string path;
  const auto descend = [&](const auto& self, NodeId id) -> void {
    const bool first = !met[static_cast<std::size_t>(id)];
    met[static_cast<std::size_t>(id)] = true;
    visit(path, id, first);
    if (!first) return;
    const std::size_t length = path.size();
    const auto enter = [&](const std::string& name, NodeId child) {
      path.append("/").append(name);
      self(self, child);
      path.resize(length);
    };
    for (const auto& [name, child] : (*this)[id].entries) enter(name, child);
    if (reach == Reach::visible) return;
    for (const EntryChange& undo : (*this)[id].unsynced_changes) {
      if (undo.before != NodeId::none) enter(undo.name, undo.before);
    }
  };
  descend(descend, NodeId::root);
}

Node& Tree::change(NodeId id) {
  std::shared_ptr<Node>& node = slot(id).node;
  if (node.use_count() > 1) node = std::make_shared<Node>(*node);
  // The last other owner may have been a copy on another thread: its reads come before our writes.
  std::atomic_thread_fence(std::memory_order_acquire);
  return *node;
}

void Tree::count_link(NodeId directory, NodeId id) {
  ++slot(id).links;
  slot(id).last_linked_in = directory;
}

void Tree::set_entry(const Place& place, NodeId id, NodeId other_directory) {
  Node& directory = change(place.directory);
  std::string name(place.name);
  if (id == NodeId::none) {
    directory.entries.erase(name);
  } else {
    directory.entries.insert_or_assign(name, id);
    count_link(place.directory, id);
  }
  if (place.node != NodeId::none) --slot(place.node).links;
  directory.modified = now_;
  directory.unsynced_changes.push_back({serial_, std::move(name), place.node, other_directory});
}

// Also counts links anew, since a power loss changes entries without set_entry().
void Tree::collect_garbage() {
  std::vector<bool> alive(slots_.size());
  std::vector<NodeId> pending;
  std::size_t alive_count = 0;
  const auto mark = [&](NodeId id) {
    if (id == NodeId::none || alive[static_cast<std::size_t>(id)]) return;
    alive[static_cast<std::size_t>(id)] = true;
    pending.push_back(id);
    ++alive_count;
  };
  mark(NodeId::root);
  for (std::size_t index = 0; index < slots_.size(); ++index) {
    slots_[index].links = 0;
    if (slots_[index].open_count > 0) mark(static_cast<NodeId>(index));
  }
  while (!pending.empty()) {
    const NodeId id = pending.back();
    const Node& node = (*this)[id];
    pending.pop_back();
    for (const auto& entry : node.entries) {
      mark(entry.second);
      count_link(id, entry.second);
    }
    for (const EntryChange& undo : node.unsynced_changes) {
      mark(undo.before);
      mark(undo.other_directory);
    }
  }

  // Room for as many nodes again, so that collecting takes constant time for each one created.
  constexpr std::size_t kSpareNodes = 16;
  collect_at_size_ = std::max(slots_.size(), 2 * alive_count + kSpareNodes);
  free_ids_.clear();
  for (std::size_t index = slots_.size() - 1; index > 0; --index) {
    if (alive[index]) continue;
    slots_[index].node.reset();
    free_ids_.push_back(static_cast<NodeId>(index));
  }
}

}  // namespace reclaimsim::disk
