#include "impl/om/multipart/upload_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// The element with this part number in a list sorted by it, added if need be.
template <typename Element>
Element& part_slot(google::protobuf::RepeatedPtrField<Element>& list, std::uint32_t number) {
  const auto place = std::partition_point(
      list.begin(), list.end(), [&](const Element& each) { return each.part_number() < number; });
  const auto position = static_cast<int>(place - list.begin());
  if (place == list.end() || place->part_number() != number) {
    list.Add()->set_part_number(number);
    std::rotate(list.pointer_begin() + position, list.pointer_end() - 1, list.pointer_end());
  }
  return list[position];
}

}  // namespace

std::string part_row(std::string_view upload_id, std::uint32_t number, Bug bug) {
  std::string row = std::string(upload_id) + '/';
  for (const unsigned shift : {24U, 16U, 8U, 0U}) row.push_back(static_cast<char>(number >> shift));
  if (bug == Bug::part_key_little_endian) std::reverse(row.end() - 4, row.end());
  return row;
}

std::optional<UploadRows> UploadRows::find(const Rows& rows, const Upload& upload, Bug bug) {
  std::optional<proto::MultipartKeyInfo> info = rows.find<proto::MultipartKeyInfo>(
      kMultipartInfoTable, named_row(upload.bucket, upload.key + '/' + upload.id));
  if (!info) return std::nullopt;
  return UploadRows(rows, std::move(*info), bug);
}

std::string UploadRows::key_row(const Bucket& bucket) const {
  if (bucket.layout() == Layout::flat) return named_row(bucket.name(), info_.key_name());
  return child_row(bucket.id(), ObjectId{info_.parent_id()}, leaf_of(info_.key_name()));
}

std::string UploadRows::part_name(std::uint32_t number) const {
  return fmt::format("{}-{}-{}", named_row(info_.bucket_name(), info_.key_name()),
                     info_.upload_id(), number);
}

Part UploadRows::to_part(const proto::MultipartPartInfo& row) const {
  Part part{.number = row.part_number(), .key = {}};
  proto::KeyInfo& key = part.key;
  key.set_volume_name(info_.volume_name());
  key.set_bucket_name(info_.bucket_name());
  key.set_key_name(info_.key_name());
  key.set_data_size(row.data_size());
  key.set_type(info_.type());
  key.set_creation_time(row.modification_time());
  key.set_modification_time(row.modification_time());
  *key.add_location_lists() = row.location_list();
  set_metadata(key, kEtag, row.etag());
  return part;
}

std::optional<Part> UploadRows::part(std::uint32_t number) const {
  if (has_part_rows()) {
    const auto row = rows_.find<proto::MultipartPartInfo>(
        kMultipartPartsTable, part_row(info_.upload_id(), number, bug_));
    return row ? std::optional(to_part(*row)) : std::nullopt;
  }
  for (const proto::PartKeyInfo& each : info_.parts()) {
    if (each.part_number() == number) return Part{number, each.key_info()};
  }
  return std::nullopt;
}

std::vector<Part> UploadRows::parts(std::uint32_t after, std::size_t most) const {
  std::vector<Part> found;
  if (has_part_rows()) {
    rows_.scan(kMultipartPartsTable, info_.upload_id() + '/',
               part_row(info_.upload_id(), after, bug_) + '\0',
               [&](std::string_view /*row*/, std::string_view bytes) {
                 found.push_back(to_part(parse<proto::MultipartPartInfo>(bytes)));
                 return found.size() < most;
               });
  }
  for (const proto::PartKeyInfo& each : info_.parts()) {
    if (each.part_number() > after && found.size() < most) {
      found.push_back({each.part_number(), each.key_info()});
    }
  }
  return found;
}

void UploadRows::put_part(Transaction& transaction, Part part) {
  const std::string name = part_name(part.number);
  if (!has_part_rows()) {
    proto::PartKeyInfo& slot = part_slot(*info_.mutable_parts(), part.number);
    slot.set_part_name(name);
    *slot.mutable_key_info() = std::move(part.key);
    return save(transaction);
  }
  proto::MultipartPartInfo row;
  row.set_part_name(name);
  row.set_part_number(part.number);
  row.set_etag(std::string(metadata(part.key, kEtag).value_or("")));
  *row.mutable_location_list() = std::move(*part.key.mutable_location_lists(0));
  row.set_data_size(part.key.data_size());
  row.set_modification_time(part.key.modification_time());
  row.set_object_id(part.key.object_id());
  row.set_update_id(part.key.update_id());
  transaction.put(kMultipartPartsTable, part_row(info_.upload_id(), part.number, bug_),
                  row.SerializeAsString());
  if (transaction.node().options.part_names_in_upload_row) {
    part_slot(*info_.mutable_part_names(), part.number).set_part_name(name);
  }
  save(transaction);
}

void UploadRows::save(Transaction& transaction) {
  info_.set_update_id(raw(transaction.index()));
  transaction.put(kMultipartInfoTable, named_row(info_.bucket_name(), path()),
                  info_.SerializeAsString());
}

void UploadRows::erase(Transaction& transaction, const Bucket& bucket,
                       const std::vector<Part>& parts) const {
  transaction.erase(kMultipartInfoTable, named_row(info_.bucket_name(), path()));
  transaction.erase(open_table(bucket.layout()), key_row(bucket) + '/' + info_.upload_id());
  if (!has_part_rows()) return;
  for (const Part& part : parts) {
    transaction.erase(kMultipartPartsTable, part_row(info_.upload_id(), part.number, bug_));
  }
}

}  // namespace reclaimsim::om::impl
