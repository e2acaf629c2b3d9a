// All that the clients of one run share. One thread runs at a time, so nothing here takes a lock;
// but any call into RocksDB may let another client run, and that includes a handle's destructor.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/rocksdb/exposed.h"
#include "properties/rocksdb/clients/pool.h"
#include "properties/rocksdb/state/rig.h"
#include "reclaimsim/kit/linearizable.h"

namespace reclaimsim::rocksdb_subject {

// One family, from its creation to its drop. A call that began before the drop may outlast a new
// family of that name, so the model knows it by `id`.
struct FamilyLife {
  std::string name;
  std::string id;
  bool is_in_doubt = false;     // it is being created or dropped, or a fault interrupted that
  bool is_unspecified = false;  // nothing is promised of its rows any more
};

// The last to use a dropped family destroys its handle.
struct SharedFamily {
  std::shared_ptr<FamilyLife> life;
  std::shared_ptr<Family> handle;
  Values options = {};  // as SetOptions has set them
  std::set<std::string, std::less<>> options_being_set = {};
  bool is_being_promoted = false;
};
using FamilyRef = std::shared_ptr<SharedFamily>;

// What a read found in one family.
struct Seen {
  std::shared_ptr<const FamilyLife> life;
  model::Rows rows = {};
  std::optional<Names> keys = {};  // that it asked for, or else all
  Writes own_writes = {};          // of its transaction, which it sees on top
};

struct SharedSnapshot {
  std::shared_ptr<const rocksdb::Snapshot> handle;
  model::Store store = {};  // as it first read
};

struct SharedIterator {
  FamilyRef family;
  std::unique_ptr<rocksdb::Iterator> handle = {};
  model::Cursor cursor{{}};
  bool has_moment = false;  // or a fault kept it from being read whole
  bool is_in_use = false;
};

struct SharedTransaction {
  std::unique_ptr<rocksdb::Transaction> handle;
  Names families = {};  // that it has touched
  Writes writes = {};
  std::vector<Seen> reads = {};  // for update, so they must still hold as it commits
  bool is_prepared = false;
  bool is_in_use = false;
};

// An event, as a client serves it.
struct Request {
  Event event;
  kit::EventNumber number;  // as reports print it
  std::uint64_t serial;     // leaves out the harness's events, and names values and files
  FamilyRef family = {};
};

struct SharedRig {
  SharedRig(const Setup& setup, Recorder& its_recorder);
  SharedRig(const SharedRig&) = delete;
  SharedRig& operator=(const SharedRig&) = delete;
  ~SharedRig();

  [[nodiscard]] rocksdb::DB& db() const { return instance->db(); }
  [[nodiscard]] rocksdb::Env& env() { return *disk.env(); }

  Status open(Opening::Mode mode);
  // Waits for the clients first.
  void release_handles();
  Status close();

  [[nodiscard]] FamilyRef family(std::string_view name) const;  // null if there is none
  [[nodiscard]] std::vector<FamilyRef> all_families() const;
  void adopt(Family* handle);

  // Once a fault has struck, every call counts as interrupted, whatever it returns. Once it has
  // passed, only those that fail do.
  Ending judge(std::string_view call, const Status& status, Refusal refusal = Refusal::is_failure);
  void fail(std::string property, std::string message);
  void tell(const std::string& clause);
  void tell_of_writes(const Request& request, const Writes& writes);

  Recorder& recorder;
  Disk disk;
  Config config;
  Journal journal{recorder};
  kit::Linearizable<model::ExposedStore> history;
  ByName<std::shared_ptr<FamilyLife>> lives;
  std::multiset<std::string_view> kinds_under_way;
  std::set<std::string> keys;     // all that were ever written
  std::uint64_t compactions = 0;  // in this event
  int deletions_disabled = 0;
  bool may_have_strays = false;
  bool is_past_error = false;      // one has struck and passed since the database opened
  std::size_t calls_in_doubt = 0;  // interrupted since then

  std::unique_ptr<Instance> instance;
  ByName<FamilyRef> families;
  ByName<std::shared_ptr<SharedSnapshot>> snapshots;
  ByName<std::shared_ptr<SharedIterator>> iterators;
  ByName<std::shared_ptr<SharedTransaction>> transactions;
  ClientPool clients;
};

// Each gives null if there is none of that name. What is taken ends in the caller's hands, and not
// in the middle of a change to the map.
template <typename Held>
std::shared_ptr<Held> look_up(const ByName<std::shared_ptr<Held>>& all, std::string_view name) {
  const auto found = all.find(name);
  return found == all.end() ? nullptr : found->second;
}

template <typename Held>
std::shared_ptr<Held> take_out(ByName<std::shared_ptr<Held>>& all, const std::string& name) {
  std::shared_ptr<Held> held = look_up(all, name);
  all.erase(name);
  return held;
}

}  // namespace reclaimsim::rocksdb_subject
