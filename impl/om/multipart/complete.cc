// Completing an upload: the listed parts become one key, and the rest are queued for deletion.
#include <fmt/core.h>
#include <md5.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/paths.h"
#include "impl/om/keys/versions.h"
#include "impl/om/multipart/upload_rows.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

constexpr std::uint64_t kLeastPartBytes = std::uint64_t{5} << 20U;

using PartsByNumber = std::map<std::uint32_t, const proto::KeyInfo*>;

Status check_choices(const UploadRows& upload, const PartsByNumber& stored,
                     const std::vector<PartChoice>& choices) {
  if (choices.empty()) return Status::invalid_request;
  if (stored.empty()) return Status::invalid_part;
  const auto out_of_order = [](const PartChoice& one, const PartChoice& next) {
    return one.number >= next.number;
  };
  if (std::adjacent_find(choices.begin(), choices.end(), out_of_order) != choices.end()) {
    return Status::invalid_part_order;
  }
  for (const PartChoice& choice : choices) {
    const auto part = stored.find(choice.number);
    if (part == stored.end() || (metadata(*part->second, kEtag) != choice.etag &&
                                 upload.part_name(choice.number) != choice.etag)) {
      return Status::invalid_part;
    }
    if (&choice != &choices.back() && part->second->data_size() < kLeastPartBytes) {
      return Status::entity_too_small;
    }
  }
  return Status::ok;
}

std::string final_etag(const std::vector<PartChoice>& choices, const PartsByNumber& stored,
                       Bug bug) {
  std::string etags;
  std::size_t count = 0;
  for (const auto& [number, part] : stored) {
    if (!std::ranges::binary_search(choices, number, {}, &PartChoice::number) &&
        bug != Bug::etag_covers_omitted_parts)
      continue;
    etags += metadata(*part, kEtag).value_or("");
    ++count;
  }
  std::array<char, MD5_DIGEST_STRING_LENGTH> digest{};
  MD5Data(reinterpret_cast<const std::uint8_t*>(etags.data()), etags.size(), digest.data());
  return fmt::format("{}-{}", digest.data(), count);
}

// Takes the chosen parts out of `stored`, in order, and gives `key` their blocks.
void concatenate(const std::vector<PartChoice>& choices, PartsByNumber& stored,
                 proto::KeyInfo& key) {
  for (const PartChoice& choice : choices) {
    const proto::KeyInfo& part = *stored.extract(choice.number).mapped();
    for (const proto::KeyLocation& location : locations(part)) {
      proto::KeyLocation& added = *locations(key).Add() = location;
      added.set_part_number(static_cast<std::int32_t>(choice.number));
    }
    key.set_data_size(key.data_size() + part.data_size());
  }
  key.mutable_location_lists(0)->set_is_multipart_key(true);
}

}  // namespace

Reply apply(Transaction& transaction, const CompleteUpload& request) {
  const Rows& rows = transaction.rows();
  const std::string& path = request.upload.key;
  const std::optional<UploadRows> upload =
      UploadRows::find(rows, request.upload, transaction.node().options.bug);
  if (!upload) return {Status::no_such_upload};
  const std::vector<Part> parts = upload->parts();
  PartsByNumber omitted;
  for (const Part& part : parts) omitted.emplace(part.number, &part.key);
  if (const Status status = check_choices(*upload, omitted, request.parts); status != Status::ok) {
    return {status};
  }
  // The directories of the start may be gone, or be others by now.
  Bucket bucket = Bucket::find(rows, request.upload.bucket).value();
  Place place = resolve(rows, bucket, path);
  if (place.refusal_to_write() != Status::ok) return {place.refusal_to_write()};
  if (!bucket.has_room(transaction, {.names = place.missing.size() + 1}))
    return {Status::quota_exceeded};
  make_parents(transaction, bucket, path, place);

  proto::KeyInfo key = new_key(transaction, bucket.name(), path, place.parent());
  key.set_object_id(upload->info().object_id());
  set_metadata(key, kEtag, final_etag(request.parts, omitted, transaction.node().options.bug));
  concatenate(request.parts, omitted, key);
  begin_version(transaction, key, place.file);
  bucket.charge({.names = 1});

  DeadRow dead(transaction, bucket);
  for (const auto& [number, part] : omitted) {
    transaction.probe(probe::kPartOmitted);
    bucket.refund({.bytes = part->data_size()});
    const bool wrong_record = transaction.planted(Bug::complete_queues_live_key) &&
                              rows.any(kDeletedTable, named_row(bucket.name(), path + '/'));
    dead.add_unseen(wrong_record ? key : *part);
  }
  if (place.file && !transaction.planted(Bug::complete_forgets_old_key)) {
    transaction.probe(probe::kCompletedOverKey);
    dead.add_version(key_table(bucket.layout()), place.row, path, std::move(*place.file),
                     Death::completed_over, transaction.index());
  }
  dead.queue(upload->path(), object_id(transaction.index()));
  upload->erase(transaction, bucket, parts);
  bucket.save(transaction);
  Reply reply{.text = std::string(metadata(key, kEtag).value())};
  put_live_key(transaction, bucket.layout(), place.row, std::move(key));
  return reply;
}

}  // namespace reclaimsim::om::impl
