// One function for each kind of event that a generator can want. A move that needs something first,
// as an hsync needs a writer, makes that instead.
#pragma once

#include <optional>
#include <string>

#include "properties/om/checks/rig.h"
#include "properties/om/search/vocabulary.h"

namespace reclaimsim::om {

// The active snapshots, and those that the target has not yet purged.
std::size_t kept_snapshots(const Rig& rig);

class Moves {
 public:
  Moves(const Rig& rig, const Vocabulary& names, Choices& choices);

  // All others but this need a bucket to exist.
  Event create_bucket();
  Event delete_bucket();
  Event quota();
  Event snapshot();
  Event new_snapshot();  // whatever the number of others
  Event delete_snapshot();
  // The one that the service is working on, or the one before that.
  Event delete_snapshot_near(Service service);

  Event put();
  Event overwrite();
  Event delete_key();
  Event delete_keys();
  Event make_directory();
  Event delete_directory();
  Event rename();
  Event tag();

  // writer_moves.cc
  Event open();
  Event allocate();
  Event hsync();
  Event close();
  Event recover_lease();
  Event start_upload();
  Event part();
  Event open_part();
  Event complete_upload();
  Event abort_upload();
  Event list_parts();
  Event list_uploads();
  Event tick();

  // read_moves.cc
  Event get();
  Event list();
  Event next_page();
  Event diff();
  Event reader();

  // background_moves.cc
  Event flush();
  Event step(Service service);
  Event flush_memtables();
  Event compact();
  Event prune_dag();
  Event trim_log();
  Event fault();
  Event block_fault();
  Event switch_server();
  Event switch_filter();
  Event finalize();

  // RocksDB's own compaction, once level 0 has grown as far as it would let it.
  [[nodiscard]] std::optional<Event> due_compaction() const;
  // The next deletion on the way to a bucket without keys or snapshots; none once it is so.
  std::optional<Event> drain_bucket(const std::string& name);
  // The next request on the way to a store that holds nothing; none once it does.
  std::optional<Event> drain_store();

 private:
  bool careless() { return choices_.below(100) + names_.careless_in_100 >= 100; }
  [[nodiscard]] std::string path(const std::string& key) const { return bucket_name_ + '/' + key; }
  const std::string& any_key() { return choices_.pick(names_.keys); }
  // A key or directory that exists, unless careless.
  std::optional<std::string> existing(bool files, bool directories);
  std::string snapshot_name();
  std::optional<std::string> writer_name();
  std::optional<std::string> upload_name();
  std::string part_number();
  void vary_blocks(Event& event);
  void vary_bounds(Event& listing);
  void vary_page_size(Event& listing);

  const Rig& rig_;
  const Vocabulary& names_;
  Choices& choices_;
  const model::Bucket* bucket_ = nullptr;  // the one that this move is about
  std::string bucket_name_;
};

}  // namespace reclaimsim::om
