#include "impl/om/keys/paths.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {

// One that exists is no error, as for Ozone's client.
Reply apply(Transaction& transaction, const MakeDirectory& request) {
  std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  if (bucket->layout() == Layout::flat) return {Status::invalid_request};
  Place place = resolve(transaction.rows(), *bucket, request.path);
  if (place.file) return {Status::not_a_directory};
  if (place.directory || place.status != Status::ok) return {place.status};
  if (!bucket->has_room(transaction, {.names = place.missing.size() + 1}))
    return {Status::quota_exceeded};
  make_parents(transaction, *bucket, request.path, place);
  put_directory(transaction, *bucket, place.parent(), leaf_of(request.path),
                object_id(transaction.index()));
  bucket->charge({.names = 1});
  bucket->save(transaction);
  return {};
}

}  // namespace reclaimsim::om::impl
