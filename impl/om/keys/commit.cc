// Commit and hsync: an open key's blocks become visible.
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/sessions.h"
#include "impl/om/keys/versions.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {

Status commit_writer(Transaction& transaction, Writer& writer, const CommitKey& request) {
  const Session& session = request.session;
  proto::KeyInfo& open_key = writer.open_key;
  std::optional<proto::KeyInfo>& existing = writer.place.file;
  const bool continues = existing && published_by(*existing, session);
  const bool shrinks = continues && (std::cmp_less(request.blocks, locations(*existing).size()) ||
                                     request.bytes < existing->data_size());
  if (is_multipart(open_key) || std::cmp_greater(request.blocks, locations(open_key).size()) ||
      (request.blocks == 0 && request.bytes > 0) || shrinks) {
    return Status::invalid_request;
  }
  if (writer.place.directory) return Status::not_a_file;
  Bucket& bucket = writer.bucket.value();
  const Usage more =
      continues ? Usage{request.bytes - existing->data_size(), 0} : Usage{request.bytes, 1};
  if (!bucket.has_room(transaction, more)) return Status::quota_exceeded;

  proto::KeyInfo key = continues ? *existing : open_key;
  if (continues && locations(key).empty()) {
    // A snapshot that saw the key empty needs none of its blocks.
    begin_version(transaction, key, std::nullopt);
  } else if (continues) {
    transaction.probe(probe::kHsyncContinued);
    continue_version(transaction, key);
  } else {
    begin_version(transaction, key, existing);
  }
  take_blocks(key, open_key, request.blocks, request.bytes);
  bucket.charge(more);

  const std::string path = open_key.key_name();
  DeadRow dead(transaction, bucket);
  if (existing &&
      (!continues || (!request.hsync && transaction.planted(Bug::close_frees_hsynced_blocks)))) {
    // An overwritten version's usage leaves `used`, so what a continuation kept is put back.
    if (continues) bucket.charge({existing->data_size(), 1});
    dead.add_version(key_table(session.layout), writer.place.row, path, std::move(*existing),
                     continues ? Death::completed_over : Death::overwritten, transaction.index());
  }
  if (request.hsync) {
    set_metadata(key, kHsyncClient, leaf_of(session.row));
    if (!continues) {
      set_metadata(open_key, kHsyncClient, leaf_of(session.row));
      touch(transaction, open_key);
      transaction.put(open_table(session.layout), session.row,
                      transaction.encode(std::move(open_key)));
    }
  } else {
    erase_metadata(key, kHsyncClient);
    drop_first_blocks(open_key, request.blocks);
    if (!locations(open_key).empty()) transaction.probe(probe::kSpareBlocksQueued);
    dead.add_unseen(std::move(open_key));
    transaction.erase(open_table(session.layout), session.row);
  }
  dead.queue(path, object_id(transaction.index()));
  put_live_key(transaction, session.layout, writer.place.row, std::move(key));
  bucket.save(transaction);
  return Status::ok;
}

Reply apply(Transaction& transaction, const CommitKey& request) {
  std::optional<Writer> writer = find_writer(transaction.rows(), request.session);
  if (!writer) return {Status::no_such_writer};
  if (metadata(writer->open_key, kLeaseRecovery) &&
      !transaction.planted(Bug::recovery_leaves_writer_in))
    return {Status::under_recovery};
  return {commit_writer(transaction, *writer, request)};
}

}  // namespace reclaimsim::om::impl
