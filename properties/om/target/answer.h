// What a target answers. docs/adapters.md gives each member's meaning.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/om/store.h"
#include "properties/om/target/service.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::om {

// It stands for any refusal, where a system's codes are coarser than the model's.
constexpr model::Answer kRefused = "refused";

inline constexpr auto kRefusals = std::to_array<model::Answer>(
    {"invalid-name",     "invalid-request",      "no-such-bucket",   "bucket-exists",
     "bucket-not-empty", "bucket-has-snapshots", "no-such-key",      "key-exists",
     "key-is-open",      "no-such-directory",    "not-a-directory",  "not-a-file",
     "no-such-writer",   "quota-exceeded",       "no-such-snapshot", "snapshot-exists",
     "no-such-upload",   "invalid-part-number",  "invalid-part",     "invalid-part-order",
     "entity-too-small", "too-many-snapshots",   "key-is-closed",    "lease-is-fresh",
     "under-recovery"});

// What a target leaves out is not compared.
struct Object {
  std::string path = {};  // a directory's ends in '/'
  std::optional<std::uint64_t> bytes = {};
  std::optional<model::Blocks> blocks = {};
  std::optional<std::string> tag = {};
};

struct ListedPart {
  std::uint64_t number = 0;
  std::uint64_t bytes = 0;
  std::string etag = {};
  friend bool operator==(const ListedPart&, const ListedPart&) = default;
};

struct Upload {
  std::string bucket = {};
  std::string key = {};
  std::string handle = {};
  friend bool operator==(const Upload&, const Upload&) = default;
};

struct SnapshotRow {
  std::string id = {};
  std::string bucket = {};
  std::string name = {};
  bool deleted = false;
  std::string previous = {};  // these two are ids, or empty
  std::string global_previous = {};
  std::uint64_t exclusive_bytes = 0;
};

struct Row {
  enum class Kind : std::uint8_t { object, pending, snapshot, part, open };
  Kind kind = Kind::object;
  std::string table = {};
  std::string key = {};
  std::string bucket = {};
};

// The blocks of one version, which the block service was asked to free.
struct Freed {
  model::Blocks blocks = {};
  bool refused = false;
  std::string by = {};
  std::string why = {};
};

struct Answer {
  model::Answer status = model::kOk;  // kOk, kRefused or one of kRefusals
  std::string detail = {};

  // Each request fills only its own.
  std::string handle = {};
  std::uint64_t count = 0;
  Step step = {};
  std::vector<Object> objects = {};
  std::vector<model::Change> changes = {};
  std::vector<ListedPart> parts = {};
  std::vector<Upload> uploads = {};
  std::vector<std::string> prefixes = {};
  bool more = false;
  std::optional<std::string> etag = {};
  model::Usage used = {};
  std::optional<model::Usage> retained = {};
  std::vector<SnapshotRow> snapshots = {};
  std::vector<Row> rows = {};
  std::vector<std::string> story = {};
  std::vector<View::Table> tables = {};

  // What happened meanwhile.
  model::Blocks allocated = {};
  std::vector<Freed> freed = {};
  std::vector<std::string> expired_writers = {};
  std::vector<std::string> expired_uploads = {};
  std::optional<std::uint64_t> index = {};
  std::vector<std::string> notes = {};
  std::optional<std::string> storage_error = {};
  bool down = false;
  bool is_unknown = false;  // the process was killed before it could say what it had done

  [[nodiscard]] bool ok() const { return status == model::kOk; }
};

}  // namespace reclaimsim::om
