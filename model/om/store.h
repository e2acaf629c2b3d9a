// What clients of the metadata server can observe. It knows nothing of intervals, chains, tables,
// batches or crashes.
//
// When reclamation runs is not the client's to know, so a few answers are in doubt: a write that
// fits the quota only if dead versions are gone, and deleting a bucket or making a snapshot while
// deleted snapshots may be unpurged. Such requests are told what was `Heard` from the server.
#pragma once

#include <boost/container/flat_map.hpp>
#include <memory>
#include <span>

#include "model/om/rules.h"
#include "model/om/tree.h"

namespace reclaimsim::om::model {

enum class Hours : std::uint64_t {};
enum class PartNumber : std::uint32_t {};

struct Usage {
  std::uint64_t bytes = 0;
  std::uint64_t names = 0;
};

struct Limits {
  std::optional<std::uint64_t> bytes = {};
  std::optional<std::uint64_t> names = {};
};

// It decides only between answers that the model allows. What the server showed just before the
// request ends the doubt; without that, its answer is followed.
struct Heard {
  Answer answer = kOk;
  std::optional<Usage> usage = {};           // all that it counted against the bucket's quota
  std::optional<std::size_t> unpurged = {};  // deleted snapshots that could be in the way
};

struct Snapshot {
  std::string name;
  Identity identity = {};  // rises from one to the next, over all buckets
  std::shared_ptr<const Tree> tree = {};
};

// A version as it was at its end. It may count against the quota until it is reclaimed.
struct Dead {
  Blocks blocks = {};
  std::uint64_t bytes = 0;
  bool charged = true;
};

struct Bucket {
  Tree tree;
  std::vector<Snapshot> snapshots = {};
  Limits limits = {};
  std::uint64_t live_bytes = 0;  // of the tree and of committed parts
  // These four cover the time since the last settling, and what snapshots kept through it.
  std::map<Version, Dead> dead = {};
  Usage dead_usage = {};
  Usage subtree_usage = {};  // the share of that which died with a directory above it
  std::size_t deleted_snapshots = 0;

  [[nodiscard]] const Snapshot* snapshot(std::string_view name) const;
};

struct Part {
  Blocks blocks;
  std::uint64_t bytes = 0;
  std::string etag = {};
};

struct Upload {
  std::string id;
  std::string bucket;
  std::string key;
  Hours started = {};
  std::map<PartNumber, Part> parts = {};
  Identity parent = {};      // the directory that it began in
  std::uint64_t number = 0;  // rises from one to the next
};

// A writer holds one from its first hsync.
enum class Lease : std::uint8_t { none, held, under_recovery };

struct Writer {
  std::string bucket;
  std::string key;
  Hours opened = {};
  Identity parent = {};
  std::string upload = {};  // with `part`, if it writes one
  std::optional<PartNumber> part = {};
  Blocks blocks = {};
  std::size_t published = 0;  // how many of them an hsync has made visible
  bool revoked = false;
  Hours active = {};  // the latest of its last allocation, its first hsync and its recovery
  Lease lease = Lease::none;
  // These matter only under some rules:
  Identity identity = {};  // of the key that was there when it opened
  bool forfeit = false;    // its part came too late, so its blocks may go at any time
  bool flat = false;       // it knows its bucket only by name
};

struct Contents {
  std::size_t blocks = 0;  // the first so many that the writer was given
  std::uint64_t bytes = 0;
};

struct ChosenPart {
  PartNumber number = {};
  std::string etag = {};
};

struct Store {
  boost::container::flat_map<std::string, Bucket, std::less<>> buckets = {};
  boost::container::flat_map<WriterId, Writer> writers = {};
  std::vector<Upload> uploads = {};  // oldest first
  Hours now = {};
  std::uint64_t serial = 0;  // the last identity or version given out
  Rules rules = {};
  bool empty_hsync = true;  // whether a key may be published before it has a block
  std::size_t most_snapshots = 10'000;
  std::uint64_t uploads_started = 0;

  [[nodiscard]] const Bucket* bucket(std::string_view name) const;
  [[nodiscard]] const Upload* upload(std::string_view id) const;
  // Once it has hsynced, a writer lives while it is active. One that is then shut out may go by its
  // age, and must by its idleness.
  [[nodiscard]] bool may_expire(const Writer& writer) const;
  [[nodiscard]] bool has_expired(const Writer& writer) const;
  [[nodiscard]] bool has_expired(const Upload& upload) const;

  // buckets.cc
  Answer create_bucket(const std::string& name, bool has_directories);
  Answer delete_bucket(std::string_view name, const Heard& heard);
  Answer set_limits(std::string_view name, Limits limits, const Heard& heard = {});
  Answer create_snapshot(std::string_view name, const std::string& snapshot, const Heard& heard);
  Answer delete_snapshot(std::string_view name, std::string_view snapshot);
  // All background work is done: only what snapshots show is left of the dead.
  void settled();

  // keys.cc
  Answer open(WriterId id, const std::string& name, const std::string& key, std::uint64_t bytes,
              const Heard& heard);
  Answer allocate(WriterId id, const Blocks& blocks, const Heard& heard = {});
  Answer commit(WriterId id, Contents contents, bool stay_open, const Heard& heard);
  Answer make_directory(const std::string& name, const std::string& path, const Heard& heard);
  Answer erase(std::string_view name, std::string_view key);
  Answer erase_directory(std::string_view name, std::string_view path);
  Answer rename(std::string_view name, const std::string& from, const std::string& to);
  Answer tag(std::string_view name, std::string_view key, const std::string& text);
  // Does nothing to a writer that is not old enough.
  void expire(WriterId id);

  // leases.cc
  // The writer that has hsynced this key and not closed it.
  [[nodiscard]] std::optional<WriterId> lease_holder(std::string_view name,
                                                     std::string_view key) const;
  Answer recover_lease(std::string_view name, std::string_view key, bool force);
  Answer commit_recovery(std::string_view name, const std::string& key, Contents contents,
                         const Heard& heard);

  // uploads.cc
  Answer start_upload(const std::string& id, const std::string& name, const std::string& key,
                      const Heard& heard);
  Answer open_part(WriterId id, const std::string& upload_id, PartNumber number,
                   std::uint64_t bytes, const Heard& heard);
  Answer commit_part(WriterId id, Contents contents, const std::string& etag, const Heard& heard);
  Answer complete_upload(std::string_view id, std::span<const ChosenPart> chosen,
                         const Heard& heard);
  Answer abort_upload(std::string_view id);

 private:
  Bucket* changing(std::string_view name);
  Writer* usable_writer(WriterId id);
  // Checks the path and the quota, where `need` leaves out the directories, and then makes those.
  Answer prepare_path(const std::string& name, const std::string& key, Usage need,
                      const Heard& heard);
  [[nodiscard]] Answer may_recover(std::string_view name, std::string_view key) const;
  // What a commit does once its writer is known to have the right. The key may have moved to `key`.
  Answer write(WriterId id, const std::string& key, Contents contents, bool stay_open,
               const Heard& heard);
  void publish(Bucket& home, const std::string& key, Entry entry, bool charge_replaced);
  void retire(Bucket& home, std::string_view path, const Entry& entry, bool charged);
};

}  // namespace reclaimsim::om::model
