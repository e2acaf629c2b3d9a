// Bucket rows, and the quota kept in them.
//
// Live keys, directories and committed parts count as used. A deleted or overwritten key counts as
// snapshot-used, even in a bucket without snapshots, until it is purged. Limits apply to the sum.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "impl/om/base/requests.h"
#include "impl/om/tables/records.pb.h"
#include "impl/om/tables/rows.h"

namespace reclaimsim::om::impl {

class Transaction;

class Bucket {
 public:
  static std::optional<Bucket> find(const Rows& rows, std::string_view name);
  // None also if the name now belongs to a later bucket.
  static std::optional<Bucket> find(const Rows& rows, std::string_view name, ObjectId id);

  explicit Bucket(proto::BucketInfo info) : info_(std::move(info)) {}

  [[nodiscard]] const std::string& name() const { return info_.bucket_name(); }
  [[nodiscard]] ObjectId id() const { return ObjectId{info_.object_id()}; }
  [[nodiscard]] Layout layout() const {
    return info_.layout() == proto::OBJECT_STORE ? Layout::flat : Layout::directories;
  }
  [[nodiscard]] std::string prefix(Table table) const { return bucket_prefix(table, name(), id()); }
  [[nodiscard]] Usage used() const { return {info_.used_bytes(), info_.used_namespace()}; }
  [[nodiscard]] Usage snapshot_used() const {
    return {info_.snapshot_used_bytes(), info_.snapshot_used_namespace()};
  }

  [[nodiscard]] bool has_room(const Transaction& transaction, Usage more) const;
  void set_limits(std::optional<std::uint64_t> bytes, std::optional<std::uint64_t> names);
  void charge(Usage usage);
  void refund(Usage usage);
  void shift_to_snapshot_used(Usage usage);
  void refund_snapshot_used(Usage usage);
  void save(Transaction& transaction);

 private:
  proto::BucketInfo info_;
};

}  // namespace reclaimsim::om::impl
