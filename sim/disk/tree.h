// The files and directories of a disk, as a value. Copies share their nodes until one is changed.
//
// A node holds what readers see now, and what it would take to get back to the last sync: for a
// file the length then, for a directory a list of changes to undo. So a sync costs next to nothing.
// Nodes are collected by marking, because undo lists and open files keep them alive too.
#pragma once

#include <cstdint>
#include <ctime>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/disk.h"
#include "sim/disk/file_bytes.h"

namespace reclaimsim::disk {

enum class NodeId : std::uint32_t { none, root };

// One name's part in an unsynced change. The two parts of a rename share a serial number, so they
// survive together or not at all.
struct EntryChange {
  std::uint64_t serial = 0;
  std::string name;
  NodeId before = NodeId::none;
  NodeId other_directory = NodeId::none;  // of a rename between directories
};

struct Node {
  bool is_directory = false;

  FileBytes bytes = {};
  std::size_t synced_size = 0;
  std::optional<FileBytes> synced_bytes = {};  // only once synced bytes are cut or overwritten
  std::size_t resized_to = 0;                  // by the last truncation since the sync
  // After a failed sync: what `bytes` turns into when it leaves the cache.
  std::optional<FileBytes> uncached_bytes = {};
  bool stays_cached = false;
  // These are durable at once.
  timespec modified = {};
  std::uint32_t permissions = is_directory ? 0755 : 0644;

  std::map<std::string, NodeId, std::less<>> entries = {};
  std::vector<EntryChange> unsynced_changes = {};
};

// What a path leads to. `directory` is none for the root, and when the path's parent is missing.
struct Place {
  NodeId directory = NodeId::none;
  std::string_view name = {};
  NodeId node = NodeId::none;
  bool through_file = false;  // some parent is no directory
};

class Tree {
 public:
  Tree();
  // Leaves open files behind.
  Tree(const Tree& other);
  Tree& operator=(const Tree&) = delete;

  [[nodiscard]] Place find(std::string_view path) const;
  [[nodiscard]] const Node& operator[](NodeId id) const { return *slot(id).node; }
  [[nodiscard]] std::uint64_t count_links(NodeId id) const { return slot(id).links; }
  // None for the root, and for a directory that has been removed.
  [[nodiscard]] NodeId parent_of(NodeId directory) const;
  // Nothing for a directory that has been removed. The root's is empty.
  [[nodiscard]] std::optional<std::string> path_of(NodeId directory) const;

  // In a place with no directory, the node has no name, and must be opened at once.
  NodeId create(const Place& place, bool is_directory);
  // NodeId::none removes the name.
  void link(const Place& place, NodeId id);
  void rename(const Place& from, const Place& to);
  void exchange(const Place& one, const Place& other);
  void write(NodeId id, std::size_t offset, std::string_view bytes);
  void resize(NodeId id, std::size_t size);
  // For a reader that keeps pointers into it.
  void store_all(NodeId id);
  void set_permissions(NodeId id, std::uint32_t bits) { change(id).permissions = bits; }
  void set_modified(NodeId id, timespec time) { change(id).modified = time; }
  void sync(NodeId id);
  // Makes one name durable as it is now, and leaves the rest of its directory alone.
  void sync_name(const Place& place);
  void fail_sync(NodeId id, bool stays_cached);
  void lose_power(const Fault& fault);
  // Closes every file, and drops from the cache what a failed sync left only there.
  void end_process();

  // The time that changes are stamped with.
  void set_time(timespec now) { now_ = now; }
  [[nodiscard]] timespec now() const { return now_; }

  void open(NodeId id) { ++slot(id).open_count; }
  void close(NodeId id) { --slot(id).open_count; }
  [[nodiscard]] std::uint64_t count_open() const {
    std::uint64_t count = 0;
    for (const Slot& each : slots_) count += each.open_count;
    return count;
  }

  // Visits each name, parents first and in order. With Reach::revivable, also those that a power
  // loss could bring back. `first` is false when the node has been met under another name.
  enum class Reach { visible, revivable };
  using Visitor = std::function<void(const std::string& path, NodeId id, bool first)>;
  void walk(Reach reach, const Visitor& visit) const;

 private:
  struct Slot {
    std::shared_ptr<Node> node;
    std::uint32_t open_count = 0;
    std::uint32_t links = 0;
    NodeId last_linked_in = NodeId::none;
  };

  [[nodiscard]] const Slot& slot(NodeId id) const { return slots_[static_cast<std::size_t>(id)]; }
  Slot& slot(NodeId id) { return slots_[static_cast<std::size_t>(id)]; }
  Node& change(NodeId id);
  void count_link(NodeId directory, NodeId id);
  void set_entry(const Place& place, NodeId id, NodeId other_directory);
  void sync_changes_through(NodeId directory, std::uint64_t serial);
  void sync_one_change(NodeId directory, std::uint64_t serial);
  void sync_metadata(NodeId id);
  void evict(bool all);
  void undo_unsynced_changes(NodeId directory);
  void collect_garbage();

  std::vector<Slot> slots_;
  std::vector<NodeId> free_ids_;
  std::size_t collect_at_size_ = 0;
  std::uint64_t serial_ = 0;
  timespec now_ = {};
};

}  // namespace reclaimsim::disk
