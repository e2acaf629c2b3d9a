// All that a target can be asked, one type for each operation of docs/adapters.md. A handle is the
// target's own name for a writer, an upload or a reader. An empty one stands for nothing.
//
// On the wire a request is called `kOp`. Members that several requests have, such as `bucket` and
// `key`, go there by their names, and `own_members` lists the rest.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "properties/om/target/answer.h"
#include "reclaimsim/event.h"

namespace reclaimsim::om {

constexpr std::uint64_t kBlockBytes = std::uint64_t{1} << 20U;

namespace request {

using Limit = std::optional<std::uint64_t>;

struct CreateBucket {
  static constexpr auto kOp = "bucket";
  std::string bucket;
  bool directories = false;
  void own_members(auto& wire) { wire.choice("layout", directories, {"obs", "fso"}); }
};
struct DeleteBucket {
  static constexpr auto kOp = "delete-bucket";
  std::string bucket;
};
struct SetQuota {
  static constexpr auto kOp = "quota";
  std::string bucket;
  model::Limits limits;
  void own_members(auto& wire) {
    wire.may("bytes", limits.bytes);
    wire.may("names", limits.names);
  }
};
struct CreateSnapshot {
  static constexpr auto kOp = "snapshot";
  std::string bucket;
  std::string snapshot;
};
struct DeleteSnapshot {
  static constexpr auto kOp = "delete-snapshot";
  std::string bucket;
  std::string snapshot;
};

struct OpenKey {
  static constexpr auto kOp = "open-key";
  std::string bucket;
  std::string key;
  std::uint64_t bytes = 0;
};
struct Allocate {
  static constexpr auto kOp = "allocate";
  std::string writer;
  std::uint64_t blocks = 0;
};
struct Commit {
  static constexpr auto kOp = "commit";
  std::string writer;
  std::uint64_t blocks = 0;
  std::uint64_t bytes = 0;
  bool hsync = false;
  void own_members(auto& wire) { wire.need("hsync", hsync); }
};
struct RecoverLease {
  static constexpr auto kOp = "recover-lease";
  std::string bucket;
  std::string key;
  bool force = false;
  void own_members(auto& wire) { wire.need("force", force); }
};
struct CommitRecovery {
  static constexpr auto kOp = "recover-close";
  std::string bucket;
  std::string key;
  std::uint64_t blocks = 0;
  std::uint64_t bytes = 0;
};
struct MakeDirectory {
  static constexpr auto kOp = "mkdir";
  std::string bucket;
  std::string key;
};
struct Delete {
  static constexpr auto kOp = "delete";
  std::string bucket;
  std::string key;
};
struct DeleteKeys {
  static constexpr auto kOp = "delete-keys";
  std::string bucket;
  std::vector<std::string> keys;
  void own_members(auto& wire) { wire.need("keys", keys); }
};
struct DeleteDirectory {
  static constexpr auto kOp = "delete-dir";
  std::string bucket;
  std::string key;
};
struct Rename {
  static constexpr auto kOp = "rename";
  std::string bucket;
  std::string key;
  std::string to;
};
struct Tag {
  static constexpr auto kOp = "tag";
  std::string bucket;
  std::string key;
  std::string tag;
  void own_members(auto& wire) { wire.need("tag", tag); }
};

struct StartUpload {
  static constexpr auto kOp = "mpu-start";
  std::string bucket;
  std::string key;
};
struct OpenPart {
  static constexpr auto kOp = "open-part";
  Upload upload;
  std::uint64_t part = 0;
  std::uint64_t bytes = 0;
};
struct CommitPart {
  static constexpr auto kOp = "commit-part";
  OpenPart opened;
  std::string writer;
  std::uint64_t blocks = 0;
  std::string etag;
  void own_members(auto& wire) { wire.need("etag", etag); }
};
struct CompleteUpload {
  static constexpr auto kOp = "mpu-complete";
  Upload upload;
  std::vector<model::ChosenPart> parts;
  void own_members(auto& wire) { wire.need("parts", parts); }
};
struct AbortUpload {
  static constexpr auto kOp = "mpu-abort";
  Upload upload;
};

// An empty snapshot name stands for the live bucket.
struct Get {
  static constexpr auto kOp = "get";
  std::string bucket;
  std::string snapshot;
  std::string key;
};
struct List {
  static constexpr auto kOp = "list";
  std::string bucket;
  std::string snapshot = {};
  std::string prefix = {};
  std::string after = {};
  Limit most = {};
  std::string delimiter = {};
  void own_members(auto& wire) {
    wire.need("prefix", prefix);
    wire.need("after", after);
  }
};
struct Diff {
  static constexpr auto kOp = "diff";
  std::string bucket;
  std::string from;
  std::string to;
  void own_members(auto& wire) { wire.need("from", from); }
};
struct ListParts {
  static constexpr auto kOp = "mpu-parts";
  Upload upload;
  std::uint64_t after = 0;
  Limit most = {};
  void own_members(auto& wire) { wire.need("after", after); }
};
struct ListUploads {
  static constexpr auto kOp = "mpu-list";
  std::string bucket;
  std::optional<Upload> after = {};
  Limit most = {};
  std::string prefix = {};
  std::string delimiter = {};
  std::string after_key = {};  // and after all its uploads; never together with `after`
  void own_members(auto& wire) {
    wire.may("prefix", prefix);
    wire.may("after", after);
    wire.may("after-key", after_key);
  }
};
struct OpenReader {
  static constexpr auto kOp = "open-reader";
  std::string bucket;
  std::string snapshot;
};
struct Read {
  static constexpr auto kOp = "read";
  std::string reader;
};
struct CloseReader {
  static constexpr auto kOp = "close-reader";
  std::string reader;
};

struct TakeStep {
  static constexpr auto kOp = "step";
  Service service = Service::key_gc;
};
struct Flush {
  static constexpr auto kOp = "flush";
  Limit count = {};
  void own_members(auto& wire) { wire.may("count", count); }
};
struct FlushMemtables {
  static constexpr auto kOp = "flush-memtables";
};
struct Compact {
  static constexpr auto kOp = "compact";
  std::string bucket;
};
struct PruneDag {
  static constexpr auto kOp = "prune-dag";
  std::uint64_t keep = 0;
  void own_members(auto& wire) { wire.need("keep", keep); }
};
struct TrimLog {
  static constexpr auto kOp = "trim-log";
};

struct Tick {
  static constexpr auto kOp = "tick";
  std::uint64_t hours = 0;
  void own_members(auto& wire) { wire.need("hours", hours); }
};
struct Set {
  static constexpr auto kOp = "set";
  std::string setting;
  std::string value;
  void own_members(auto& wire) {
    wire.need("setting", setting);
    wire.need("value", value);
  }
};
struct Finalize {
  static constexpr auto kOp = "finalize";
};
// It counts in groups, each of which is the blocks of one version.
struct BlockFault {
  static constexpr auto kOp = "block-fault";
  bool frees_anyway = false;  // only the reply is lost
  std::uint64_t after = 0;
  std::uint64_t count = 0;
  void own_members(auto& wire) {
    wire.choice("kind", frees_anyway, {"refuse", "lose-reply"});
    wire.need("after", after);
    wire.need("count", count);
  }
};
struct DiskFault {
  static constexpr auto kOp = "fault";
  Event event;
};
struct Disarm {
  static constexpr auto kOp = "disarm";
};
struct Restart {
  static constexpr auto kOp = "restart";
};
struct BackUp {
  static constexpr auto kOp = "backup";
  bool at_crash = false;
  void own_members(auto& wire) { wire.choice("at", at_crash, {"now", "crash"}); }
};
// A Restart follows, unless this is refused.
struct Restore {
  static constexpr auto kOp = "restore";
};

// These change nothing.
struct Usage {
  static constexpr auto kOp = "usage";
  std::string bucket;
};
struct Snapshots {
  static constexpr auto kOp = "snapshots";
};
struct Rows {
  static constexpr auto kOp = "rows";
};
struct Narrate {
  static constexpr auto kOp = "narrate";
  std::string event = {};  // as a story calls the one that begins
  void own_members(auto& wire) { wire.may("event", event); }
};
struct Explain {
  static constexpr auto kOp = "explain";
  model::Block block = {};
  void own_members(auto& wire) { wire.need("block", block); }
};
struct Tables {
  static constexpr auto kOp = "tables";
};
// Which transactions and steps brought something about.
struct History {
  static constexpr auto kOp = "history";
  enum class About : std::uint8_t { block, key, snapshot, usage, chain, size, row, service, error };
  About about = About::block;
  std::string bucket = {};
  std::string name = {};  // the block, key, snapshot, row or service; or the error's text
  void own_members(auto& wire) {
    wire.choice("about", about,
                {"block", "key", "snapshot", "usage", "chain", "size", "row", "service", "error"});
    wire.need("name", name);
  }
};

}  // namespace request

using Request = std::variant<
    request::CreateBucket, request::DeleteBucket, request::SetQuota, request::CreateSnapshot,
    request::DeleteSnapshot, request::OpenKey, request::Allocate, request::Commit, request::Delete,
    request::DeleteKeys, request::DeleteDirectory, request::Rename, request::Tag,
    request::MakeDirectory, request::RecoverLease, request::CommitRecovery, request::StartUpload,
    request::OpenPart, request::CommitPart, request::CompleteUpload, request::AbortUpload,
    request::Get, request::List, request::Diff, request::ListParts, request::ListUploads,
    request::OpenReader, request::Read, request::CloseReader, request::TakeStep, request::Flush,
    request::FlushMemtables, request::Compact, request::PruneDag, request::TrimLog, request::Tick,
    request::Set, request::Finalize, request::BlockFault, request::DiskFault, request::Disarm,
    request::Restart, request::BackUp, request::Restore, request::Usage, request::Snapshots,
    request::Rows, request::Narrate, request::Explain, request::Tables, request::History>;

}  // namespace reclaimsim::om
