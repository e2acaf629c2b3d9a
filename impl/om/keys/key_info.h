// Small things done to a KeyInfo record.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/om/tables/records.pb.h"

namespace reclaimsim::om::impl {

class Transaction;

// Metadata names.
constexpr std::string_view kHsyncClient = "hsyncClientId";  // on a published key and its open key
constexpr std::string_view kDeletedHsync = "deletedHsyncKey";  // these two on its open key
constexpr std::string_view kOverwrittenHsync = "overwrittenHsyncKey";
constexpr std::string_view kLeaseRecovery = "leaseRecovery";   // on an open key
constexpr std::string_view kCountsAsSnapshotUsed = "CKDEL";    // on a dead version
constexpr std::string_view kUploadMark = "multipartUploadId";  // on an upload's own open key
constexpr std::string_view kUserTag = "tag";
constexpr std::string_view kEtag = "ETag";

using Locations = google::protobuf::RepeatedPtrField<proto::KeyLocation>;

std::optional<std::string_view> metadata(const proto::KeyInfo& key, std::string_view name);
void set_metadata(proto::KeyInfo& key, std::string_view name, std::string_view value);
void erase_metadata(proto::KeyInfo& key, std::string_view name);

// Buckets are not versioned, so a key has one location list.
const Locations& locations(const proto::KeyInfo& key);
Locations& locations(proto::KeyInfo& key);
bool is_multipart(const proto::KeyInfo& key);
void add_block(proto::KeyInfo& key, BlockId block);
BlockId block_id(const proto::KeyLocation& location);
std::vector<BlockId> block_ids(const proto::KeyInfo& key);

// Gives `key` the first `count` blocks of `source`, with `bytes` spread over them.
void take_blocks(proto::KeyInfo& key, const proto::KeyInfo& source, std::uint64_t count,
                 std::uint64_t bytes);
void drop_first_blocks(proto::KeyInfo& key, std::uint64_t count);

// A record without blocks, whose object id comes from the transaction.
proto::KeyInfo new_key(const Transaction& transaction, std::string_view bucket,
                       std::string_view path, ObjectId parent);
void touch(const Transaction& transaction, proto::KeyInfo& key);

// "[4, 9)", with "unknown" for an end that is absent.
std::string interval_text(const proto::KeyInfo& version);

}  // namespace reclaimsim::om::impl
