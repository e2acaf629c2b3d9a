// All that a target can be asked, one type for each operation of docs/adapters.md. A handle is the
// target's own name for a writer, an upload or a reader. An empty one stands for nothing.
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
  std::string bucket;
  bool directories = false;
};
struct DeleteBucket {
  std::string bucket;
};
struct SetQuota {
  std::string bucket;
  model::Limits limits;
};
struct CreateSnapshot {
  std::string bucket;
  std::string snapshot;
};
struct DeleteSnapshot {
  std::string bucket;
  std::string snapshot;
};

struct OpenKey {
  std::string bucket;
  std::string key;
  std::uint64_t bytes = 0;
};
struct Allocate {
  std::string writer;
  std::uint64_t blocks = 0;
};
struct Commit {
  std::string writer;
  std::uint64_t blocks = 0;
  std::uint64_t bytes = 0;
  bool hsync = false;
};
struct RecoverLease {
  std::string bucket;
  std::string key;
  bool force = false;
};
struct CommitRecovery {
  std::string bucket;
  std::string key;
  std::uint64_t blocks = 0;
  std::uint64_t bytes = 0;
};
struct MakeDirectory {
  std::string bucket;
  std::string key;
};
struct Delete {
  std::string bucket;
  std::string key;
};
struct DeleteKeys {
  std::string bucket;
  std::vector<std::string> keys;
};
struct DeleteDirectory {
  std::string bucket;
  std::string key;
};
struct Rename {
  std::string bucket;
  std::string key;
  std::string to;
};
struct Tag {
  std::string bucket;
  std::string key;
  std::string tag;
};

struct StartUpload {
  std::string bucket;
  std::string key;
};
struct OpenPart {
  Upload upload;
  std::uint64_t part = 0;
  std::uint64_t bytes = 0;
};
struct CommitPart {
  OpenPart opened;
  std::string writer;
  std::uint64_t blocks = 0;
  std::string etag;
};
struct CompleteUpload {
  Upload upload;
  std::vector<model::ChosenPart> parts;
};
struct AbortUpload {
  Upload upload;
};

// An empty snapshot name stands for the live bucket.
struct Get {
  std::string bucket;
  std::string snapshot;
  std::string key;
};
struct List {
  std::string bucket;
  std::string snapshot = {};
  std::string prefix = {};
  std::string after = {};
  Limit most = {};
  std::string delimiter = {};
};
struct Diff {
  std::string bucket;
  std::string from;
  std::string to;
};
struct ListParts {
  Upload upload;
  std::uint64_t after = 0;
  Limit most = {};
};
struct ListUploads {
  std::string bucket;
  std::optional<Upload> after = {};
  Limit most = {};
  std::string prefix = {};
  std::string delimiter = {};
  std::string after_key = {};  // and after all its uploads; never together with `after`
};
struct OpenReader {
  std::string bucket;
  std::string snapshot;
};
struct Read {
  std::string reader;
};
struct CloseReader {
  std::string reader;
};

struct TakeStep {
  Service service = Service::key_gc;
};
struct Flush {
  Limit count = {};
};
struct FlushMemtables {};
struct Compact {
  std::string bucket;
};
struct PruneDag {
  std::uint64_t keep = 0;
};
struct TrimLog {};

struct Tick {
  std::uint64_t hours = 0;
};
struct Set {
  std::string setting;
  std::string value;
};
struct Finalize {};
// It counts in groups, each of which is the blocks of one version.
struct BlockFault {
  bool frees_anyway = false;  // only the reply is lost
  std::uint64_t after = 0;
  std::uint64_t count = 0;
};
struct DiskFault {
  Event event;
};
struct Disarm {};
struct Restart {};
struct BackUp {
  bool at_crash = false;
};
struct Restore {};  // a Restart follows, unless this is refused

// These change nothing.
struct Usage {
  std::string bucket;
};
struct Snapshots {};
struct Rows {};
struct Narrate {
  std::string event = {};
};  // as a story calls the one that begins
struct Explain {
  model::Block block = {};
};
struct Tables {};
// Which transactions and steps brought something about.
struct History {
  enum class About : std::uint8_t { block, key, snapshot, usage, chain, size, row, service, error };
  About about = About::block;
  std::string bucket = {};
  std::string name = {};  // the block, key, snapshot, row or service; or the error's text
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
