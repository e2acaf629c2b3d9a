// An upload from its start, through its parts, to its abort.
#include <fmt/core.h>

#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/sessions.h"
#include "impl/om/keys/versions.h"
#include "impl/om/multipart/upload_rows.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

constexpr std::string_view kPartRowsLayoutVersion = "11";
constexpr std::uint32_t kHighestPartNumber = 10'000;

bool part_rows_allowed(const Rows& rows) {
  return rows.get(kMetaTable, kLayoutVersionRow) == kPartRowsLayoutVersion;
}

bool is_part_number(std::uint32_t number) { return number >= 1 && number <= kHighestPartNumber; }

std::optional<UploadRows> find_upload(const Transaction& transaction, const Upload& upload) {
  return UploadRows::find(transaction.rows(), upload, transaction.node().options.bug);
}

proto::KeyInfo new_multipart_key(const Transaction& transaction, const UploadRows& upload) {
  const proto::MultipartKeyInfo& info = upload.info();
  proto::KeyInfo key =
      new_key(transaction, info.bucket_name(), info.key_name(), ObjectId{info.parent_id()});
  key.mutable_location_lists(0)->set_is_multipart_key(true);
  return key;
}

Status abort_upload(Transaction& transaction, const Upload& name) {
  const std::optional<UploadRows> upload = find_upload(transaction, name);
  if (!upload) return Status::no_such_upload;
  // A bucket with an upload cannot be deleted.
  Bucket bucket = Bucket::find(transaction.rows(), name.bucket).value();
  const std::vector<Part> parts = upload->parts();
  DeadRow dead(transaction, bucket);
  for (const Part& part : parts) {
    bucket.refund({.bytes = part.key.data_size()});
    dead.add_unseen(part.key);
  }
  dead.queue(upload->path(), object_id(transaction.index()));
  upload->erase(transaction, bucket, parts);
  bucket.save(transaction);
  return Status::ok;
}

}  // namespace

Reply apply(Transaction& transaction, const FinalizeLayout& /*request*/) {
  transaction.put(kMetaTable, std::string(kLayoutVersionRow), std::string(kPartRowsLayoutVersion));
  return {};
}

Reply apply(Transaction& transaction, const StartUpload& request) {
  const Rows& rows = transaction.rows();
  std::optional<Bucket> bucket = Bucket::find(rows, request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  Place place = resolve(rows, *bucket, request.key);
  if (place.refusal_to_write() != Status::ok) return {place.refusal_to_write()};
  if (!bucket->has_room(transaction, {.names = place.missing.size()}))
    return {Status::quota_exceeded};
  make_parents(transaction, *bucket, request.key, place);

  // Of one width, so that ids sort in the order in which their uploads began.
  const std::string id = fmt::format("upload-{:016x}", raw(transaction.index()));
  proto::MultipartKeyInfo info;
  info.set_upload_id(id);
  info.set_creation_time(raw(transaction.time()));
  info.set_type(proto::RATIS);
  info.set_factor(proto::ONE);
  info.set_object_id(raw(object_id(transaction.index())));
  info.set_parent_id(raw(place.parent()));
  info.set_schema_version(part_rows_allowed(rows) ? kPartRowsSchema : kInlinePartsSchema);
  info.set_volume_name(std::string(kVolume));
  info.set_bucket_name(request.bucket);
  info.set_key_name(request.key);
  UploadRows upload(rows, std::move(info), transaction.node().options.bug);
  upload.save(transaction);

  proto::KeyInfo open_key = new_multipart_key(transaction, upload);
  set_metadata(open_key, kUploadMark, id);
  transaction.put(open_table(bucket->layout()), place.row + '/' + id,
                  transaction.encode(std::move(open_key)));
  return {.text = id};
}

Reply apply(Transaction& transaction, const OpenPart& request) {
  if (!is_part_number(request.number)) return {Status::invalid_part_number};
  const std::optional<UploadRows> upload = find_upload(transaction, request.upload);
  if (!upload) return {Status::no_such_upload};
  const Bucket bucket = Bucket::find(transaction.rows(), request.upload.bucket).value();
  if (!bucket.has_room(transaction, {.bytes = request.expected_bytes}))
    return {Status::quota_exceeded};
  return {.session = open_session(transaction, bucket.layout(), upload->key_row(bucket),
                                  new_multipart_key(transaction, *upload))};
}

// A refused part keeps its open key, and the cleanup service gets its blocks.
Reply apply(Transaction& transaction, const CommitPart& request) {
  std::optional<Writer> writer = find_writer(transaction.rows(), request.session);
  if (!writer) return {Status::no_such_writer};
  if (!is_part_number(request.number)) return {Status::invalid_part_number};
  std::optional<UploadRows> upload = find_upload(transaction, request.upload);
  if (!upload) return {Status::no_such_upload};
  const bool has_part_rows = upload->info().schema_version() != kInlinePartsSchema;
  const bool finalized = part_rows_allowed(transaction.rows());
  // The layout gate: a server that may still be downgraded must write no part row.
  if (has_part_rows && !finalized) return {Status::invalid_request};
  proto::KeyInfo& open_key = writer->open_key;
  if (!is_multipart(open_key) || request.etag.empty() ||
      (request.blocks == 0 && request.bytes > 0) ||
      std::cmp_greater(request.blocks, locations(open_key).size())) {
    return {Status::invalid_request};
  }
  Bucket bucket = Bucket::find(transaction.rows(), request.upload.bucket).value();
  std::optional<Part> replaced = upload->part(request.number);
  const std::uint64_t old_bytes = replaced ? replaced->key.data_size() : 0;
  if (!bucket.has_room(transaction,
                       {.bytes = request.bytes - std::min(request.bytes, old_bytes)})) {
    return {Status::quota_exceeded};
  }

  if (has_part_rows) {
    transaction.probe(probe::kPartV2);
  } else {
    transaction.probe(finalized ? probe::kPartV1AfterUpgrade : probe::kPartV1);
  }
  Part part{request.number, open_key};
  take_blocks(part.key, open_key, request.blocks, request.bytes);
  set_metadata(part.key, kEtag, request.etag);
  touch(transaction, part.key);
  upload->put_part(transaction, std::move(part));

  DeadRow dead(transaction, bucket);
  if (replaced) {
    transaction.probe(probe::kPartReplaced);
    dead.add_unseen(std::move(replaced->key));
  }
  drop_first_blocks(open_key, request.blocks);
  if (!transaction.planted(Bug::part_spare_blocks_leak)) dead.add_unseen(std::move(open_key));
  dead.queue(upload->path(), object_id(transaction.index()));
  transaction.erase(open_table(request.session.layout), request.session.row);
  bucket.refund({.bytes = old_bytes});
  bucket.charge({.bytes = request.bytes});
  bucket.save(transaction);
  return {};
}

Reply apply(Transaction& transaction, const AbortUpload& request) {
  return {abort_upload(transaction, request.upload)};
}

Reply apply(Transaction& transaction, const ExpireUploads& request) {
  for (const Upload& upload : request.uploads) {
    transaction.probe(abort_upload(transaction, upload) == Status::ok ? probe::kUploadExpired
                                                                      : probe::kExpiredUploadGone);
  }
  return {};
}

}  // namespace reclaimsim::om::impl
