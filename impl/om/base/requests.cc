#include "impl/om/base/requests.h"

namespace reclaimsim::om::impl {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::ok:
      return "ok";
    case Status::invalid_name:
      return "invalid-name";
    case Status::invalid_request:
      return "invalid-request";
    case Status::no_such_bucket:
      return "no-such-bucket";
    case Status::bucket_exists:
      return "bucket-exists";
    case Status::bucket_not_empty:
      return "bucket-not-empty";
    case Status::bucket_has_snapshots:
      return "bucket-has-snapshots";
    case Status::no_such_key:
      return "no-such-key";
    case Status::key_exists:
      return "key-exists";
    case Status::key_is_open:
      return "key-is-open";
    case Status::no_such_directory:
      return "no-such-directory";
    case Status::not_a_directory:
      return "not-a-directory";
    case Status::not_a_file:
      return "not-a-file";
    case Status::no_such_writer:
      return "no-such-writer";
    case Status::quota_exceeded:
      return "quota-exceeded";
    case Status::no_such_snapshot:
      return "no-such-snapshot";
    case Status::snapshot_exists:
      return "snapshot-exists";
    case Status::no_such_upload:
      return "no-such-upload";
    case Status::invalid_part_number:
      return "invalid-part-number";
    case Status::invalid_part:
      return "invalid-part";
    case Status::invalid_part_order:
      return "invalid-part-order";
    case Status::entity_too_small:
      return "entity-too-small";
    case Status::too_many_snapshots:
      return "too-many-snapshots";
    case Status::key_is_closed:
      return "key-is-closed";
    case Status::lease_is_fresh:
      return "lease-is-fresh";
    case Status::under_recovery:
      return "under-recovery";
    case Status::chain_changed:
      return "chain-changed";
  }
  return "unknown";
}

}  // namespace reclaimsim::om::impl
