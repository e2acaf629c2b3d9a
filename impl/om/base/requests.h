// Everything that can go into the log.
//
// Applying a request depends only on the request and the active store, never on a snapshot's
// database. After a crash that database can be ahead of the active store, so requests that change
// it carry their rows whole, and replaying them writes the same rows again.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/store/storage.h"

namespace reclaimsim::om::impl {

enum class Status : std::uint8_t {
  ok,
  invalid_name,
  invalid_request,
  no_such_bucket,
  bucket_exists,
  bucket_not_empty,
  bucket_has_snapshots,
  no_such_key,
  key_exists,
  key_is_open,
  no_such_directory,
  not_a_directory,
  not_a_file,
  no_such_writer,
  quota_exceeded,
  no_such_snapshot,
  snapshot_exists,
  no_such_upload,
  invalid_part_number,
  invalid_part,
  invalid_part_order,
  entity_too_small,
  too_many_snapshots,
  key_is_closed,
  lease_is_fresh,
  under_recovery,
  chain_changed,
};

std::string_view to_string(Status status);

struct Usage {
  std::uint64_t bytes = 0;
  std::uint64_t names = 0;
};

// What a client holds between opening a key or a part and committing it.
struct Session {
  Layout layout = Layout::flat;
  std::string row = {};  // of the open key
  ClientId client = {};
};

struct Upload {
  std::string bucket;
  std::string key;
  std::string id;
  friend bool operator==(const Upload&, const Upload&) = default;
};

struct Reply {
  Status status = Status::ok;
  Session session = {};
  std::string text = {};    // an upload's id, or an object's ETag
  std::uint64_t count = 0;  // of keys deleted
};

struct CreateBucket {
  std::string bucket;
  Layout layout = Layout::flat;
};
struct DeleteBucket {
  std::string bucket;
};
struct SetQuota {
  std::string bucket;
  std::optional<std::uint64_t> bytes = {};
  std::optional<std::uint64_t> names = {};
};

struct OpenKey {
  std::string bucket;
  std::string key;
  std::uint64_t expected_bytes = 0;
};
struct AllocateBlocks {
  Session session;
  std::vector<BlockId> blocks;
};
struct CommitKey {
  Session session;
  std::uint64_t blocks = 0;  // how many of those allocated hold data
  std::uint64_t bytes = 0;
  bool hsync = false;  // publish, and stay open
};
// Shuts out the writer of an hsynced key, so that its length stands still.
struct RecoverLease {
  std::string bucket;
  std::string key;
  bool force = false;  // even if the writer was active within the last minute
};
// Closes an hsynced key in its writer's place.
struct CommitRecovery {
  std::string bucket;
  std::string key;
  std::uint64_t blocks = 0;
  std::uint64_t bytes = 0;
};
struct MakeDirectory {
  std::string bucket;
  std::string path;
};
struct DeleteKey {
  std::string bucket;
  std::string key;
};
struct DeleteKeys {
  std::string bucket;
  std::vector<std::string> keys;
};
struct DeleteDirectory {
  std::string bucket;
  std::string path;
};
struct RenameKey {
  std::string bucket;
  std::string from;
  std::string to;
};
struct TagKey {
  std::string bucket;
  std::string key;
  std::string tag;
};

struct CreateSnapshot {
  std::string bucket;
  std::string name;
};
struct DeleteSnapshot {
  std::string bucket;
  std::string name;
};

struct FinalizeLayout {};
struct StartUpload {
  std::string bucket;
  std::string key;
};
struct OpenPart {
  Upload upload;
  std::uint32_t number = 0;
  std::uint64_t expected_bytes = 0;
};
struct CommitPart {
  Session session;
  Upload upload;
  std::uint32_t number = 0;
  std::uint64_t blocks = 0;
  std::uint64_t bytes = 0;
  std::string etag = {};
};
struct PartChoice {
  std::uint32_t number = 0;
  std::string etag = {};
};
struct CompleteUpload {
  Upload upload;
  std::vector<PartChoice> parts;
};
struct AbortUpload {
  Upload upload;
};

// The rest come from the background services.

// The chain as a service saw it before it began to decide.
struct ChainStamp {
  StoreId store = {};
  // The store's predecessor in its bucket; for the active store, the newest snapshot of any bucket.
  std::optional<SnapshotId> previous = {};
  // Tells that the newest snapshot is still the same one from the case where another came and went.
  TxIndex last_create = {};
};

struct Refund {
  std::string bucket;
  ObjectId bucket_id = {};
  Usage usage = {};
};
struct PurgeKeys {
  ChainStamp stamp;
  store::Batch rows = {};  // deletions and rewrites, in the stamp's store
  std::vector<Refund> refunds = {};
};
struct Expansion {
  std::string row;                               // in deletedDirectoryTable
  std::string directory;                         // that row's value
  std::vector<std::string> subdirectories = {};  // rows in the active store
  std::vector<std::string> files = {};
  bool finished = false;  // the directory's own row goes too
};
struct PurgeDirectories {
  ChainStamp stamp;
  Expansion expansion;
};
struct ExclusiveSize {
  SnapshotId snapshot = {};
  std::uint64_t bytes = 0;
};
enum class Cleaning : std::uint8_t { keys, directories };
struct PublishClean {
  ChainStamp stamp;
  Cleaning cleaning = Cleaning::keys;
  std::vector<ExclusiveSize> sizes = {};
};
struct MoveRows {
  SnapshotId from = {};
  store::Batch rows = {};
};
struct PurgeSnapshot {
  SnapshotId snapshot = {};
};
struct ExpireWriters {
  std::vector<Session> sessions;
};
struct ExpireUploads {
  std::vector<Upload> uploads;
};

using Request =
    std::variant<CreateBucket, DeleteBucket, SetQuota, OpenKey, AllocateBlocks, CommitKey,
                 DeleteKey, DeleteKeys, DeleteDirectory, RenameKey, TagKey, CreateSnapshot,
                 DeleteSnapshot, FinalizeLayout, StartUpload, OpenPart, CommitPart, CompleteUpload,
                 AbortUpload, PurgeKeys, PurgeDirectories, PublishClean, MoveRows, PurgeSnapshot,
                 ExpireWriters, ExpireUploads, RecoverLease, CommitRecovery, MakeDirectory>;

class Transaction;

// The handlers, each in the file of its topic.
Reply apply(Transaction& transaction, const CreateBucket& request);
Reply apply(Transaction& transaction, const DeleteBucket& request);
Reply apply(Transaction& transaction, const SetQuota& request);
Reply apply(Transaction& transaction, const OpenKey& request);
Reply apply(Transaction& transaction, const AllocateBlocks& request);
Reply apply(Transaction& transaction, const CommitKey& request);
Reply apply(Transaction& transaction, const RecoverLease& request);
Reply apply(Transaction& transaction, const CommitRecovery& request);
Reply apply(Transaction& transaction, const MakeDirectory& request);
Reply apply(Transaction& transaction, const DeleteKey& request);
Reply apply(Transaction& transaction, const DeleteKeys& request);
Reply apply(Transaction& transaction, const DeleteDirectory& request);
Reply apply(Transaction& transaction, const RenameKey& request);
Reply apply(Transaction& transaction, const TagKey& request);
Reply apply(Transaction& transaction, const CreateSnapshot& request);
Reply apply(Transaction& transaction, const DeleteSnapshot& request);
Reply apply(Transaction& transaction, const FinalizeLayout& request);
Reply apply(Transaction& transaction, const StartUpload& request);
Reply apply(Transaction& transaction, const OpenPart& request);
Reply apply(Transaction& transaction, const CommitPart& request);
Reply apply(Transaction& transaction, const CompleteUpload& request);
Reply apply(Transaction& transaction, const AbortUpload& request);
Reply apply(Transaction& transaction, const PurgeKeys& request);
Reply apply(Transaction& transaction, const PurgeDirectories& request);
Reply apply(Transaction& transaction, const PublishClean& request);
Reply apply(Transaction& transaction, const MoveRows& request);
Reply apply(Transaction& transaction, const PurgeSnapshot& request);
Reply apply(Transaction& transaction, const ExpireWriters& request);
Reply apply(Transaction& transaction, const ExpireUploads& request);

}  // namespace reclaimsim::om::impl
