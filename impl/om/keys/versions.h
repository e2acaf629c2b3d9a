// The birth and death of key versions, and so the fill rules of seqNumMin and seqNumMax.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl {

// Makes `key` a new version, visible from this transaction. An overwrite is the same object, so it
// takes the id of what it replaces, and it takes that now: the key that was there when the writer
// opened may since have been deleted or renamed, and its id with it.
void begin_version(const Transaction& transaction, proto::KeyInfo& key,
                   const std::optional<proto::KeyInfo>& replaced);

// A further hsync, or the close, by the writer that first published `key`.
void continue_version(const Transaction& transaction, proto::KeyInfo& key);

// A rename, or a new tag.
void change_metadata_only(const Transaction& transaction, proto::KeyInfo& key);

enum class Death : std::uint8_t {
  deleted,
  overwritten,
  completed_over,  // by a multipart upload, which refunds the quota at once
};

// Dead versions and unused blocks, on their way into one row of deletedTable.
class DeadRow {
 public:
  // `bucket` is null once the bucket is gone, and with it the quota.
  DeadRow(Transaction& transaction, std::string_view bucket_name, ObjectId bucket_id,
          Bucket* bucket);
  DeadRow(Transaction& transaction, Bucket& bucket)
      : DeadRow(transaction, bucket.name(), bucket.id(), &bucket) {}

  // A version that was visible at `row` of `table` until `died_at`, which is unknown for a file
  // under a directory that an old server deleted. Shuts out its writer, if it still has one.
  void add_version(Table table, std::string_view row, std::string_view path, proto::KeyInfo key,
                   Death death, std::optional<TxIndex> died_at);
  // Blocks that no snapshot can have seen.
  void add_unseen(proto::KeyInfo blocks);

  // The row is PATH/ID, and no id is ever used twice, so no row replaces another. A delete gives
  // the object's id. Anything else leaves the object alive or has none, and gives the
  // transaction's.
  void queue(std::string_view path, ObjectId id, StoreId store = {});

 private:
  Transaction& transaction_;
  std::string bucket_name_;
  Bucket* bucket_;
  proto::RepeatedKeyInfo row_;
};

}  // namespace reclaimsim::om::impl
