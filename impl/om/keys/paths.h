// From a path to its row, in either layout.
//
// A flat bucket keys a row by the whole path. A directory bucket keys it by the parent's object id
// and the last name, so that renaming or deleting a directory changes one row. In both, a record's
// parent at the top is the bucket, which tells it from one of an earlier bucket of that name.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl {

struct Place {
  Status status = Status::ok;            // invalid_name, or not_a_directory if a file is in the way
  std::vector<ObjectId> ancestors = {};  // from the bucket down to the last that exists
  std::vector<std::string_view> missing = {};  // the directories below that one
  std::string row = {};                        // empty unless the parent exists
  std::string parent_row = {};                 // of the last ancestor, unless that is the bucket
  std::optional<proto::KeyInfo> file = {};
  std::optional<proto::DirectoryInfo> directory = {};

  [[nodiscard]] ObjectId parent() const { return ancestors.back(); }
  // Why no file can be written here, if none can.
  [[nodiscard]] Status refusal_to_write() const { return directory ? Status::not_a_file : status; }
};

// The result points into `path`.
Place resolve(const Rows& rows, const Bucket& bucket, std::string_view path);

// Creates and charges the missing directories, and fills in the row.
void make_parents(Transaction& transaction, Bucket& bucket, std::string_view path, Place& place);

// Writes a new directory's row. The caller charges it.
void put_directory(Transaction& transaction, const Bucket& bucket, ObjectId parent,
                   std::string_view name, ObjectId id);

// The row that a record had while it was alive.
std::string live_row(const Bucket& bucket, const proto::KeyInfo& key);

// A record for the key or file table, where a file has only its last name.
void put_live_key(Transaction& transaction, Layout layout, std::string row, proto::KeyInfo key);

}  // namespace reclaimsim::om::impl
