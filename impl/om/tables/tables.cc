#include "impl/om/tables/tables.h"

#include <charconv>

namespace reclaimsim::om::impl {
namespace {

constexpr ObjectId kVolumeId = object_id(TxIndex{0});

std::string_view second_component(std::string_view row) {
  row.remove_prefix(row.find('/', 1) + 1);
  return row.substr(0, row.find('/'));
}

}  // namespace

const std::vector<store::ColumnSpec>& table_specs() {
  static const std::vector<store::ColumnSpec> kSpecs = {
      {.name = "keyTable", .read = true, .tracked = true},
      {.name = "fileTable", .read = true, .tracked = true},
      {.name = "directoryTable", .read = true, .tracked = true},
      {.name = "deletedTable", .read = true},
      {.name = "deletedDirectoryTable", .read = true},
      {.name = "snapshotRenamedTable", .read = true},
      {.name = "bucketTable"},
      {.name = "openKeyTable"},
      {.name = "openFileTable"},
      {.name = "snapshotInfoTable"},
      {.name = "multipartInfoTable"},
      {.name = "multipartPartsTable"},
      {.name = "transactionInfoTable"},
      {.name = "metaTable"},
      {.name = "compactionLogTable"},
  };
  return kSpecs;
}

const std::string& table_name(Table table) { return table_specs()[raw(table)].name; }

std::string bucket_row(std::string_view bucket) {
  return std::string("/").append(kVolume).append("/").append(bucket);
}

std::string named_row(std::string_view bucket, std::string_view rest) {
  return bucket_row(bucket).append("/").append(rest);
}

std::string bucket_id_prefix(ObjectId bucket) {
  return with_id(with_id({}, raw(kVolumeId)), raw(bucket)) + '/';
}

std::string child_row(ObjectId bucket, ObjectId parent, std::string_view name) {
  std::string row;
  row.reserve(64 + name.size());
  for (const ObjectId id : {kVolumeId, bucket, parent}) row = with_id(std::move(row), raw(id));
  row.append("/").append(name);
  return row;
}

std::string with_id(std::string row, std::uint64_t id) {
  std::array<char, 24> text = {'/'};
  const std::to_chars_result end =
      std::to_chars(text.data() + 1, text.data() + text.size(), static_cast<std::int64_t>(id));
  row.append(text.data(), end.ptr);
  return row;
}

ObjectId bucket_id_in(std::string_view row) {
  const std::string_view text = second_component(row);
  std::int64_t id = 0;
  std::from_chars(text.data(), text.data() + text.size(), id);
  return static_cast<ObjectId>(id);
}

std::string_view bucket_name_in(std::string_view row) { return second_component(row); }

std::string bucket_prefix(Table table, std::string_view bucket, ObjectId bucket_id) {
  if (table == kFileTable || table == kDirectoryTable || table == kDeletedDirectoryTable ||
      table == kOpenFileTable) {
    return bucket_id_prefix(bucket_id);
  }
  if (table == kKeyTable || table == kDeletedTable || table == kRenamedTable ||
      table == kOpenKeyTable || table == kSnapshotInfoTable || table == kMultipartInfoTable) {
    return named_row(bucket);
  }
  return {};
}

std::string_view leaf_of(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::string transaction_info(TxIndex index) { return "1#" + std::to_string(raw(index)); }

TxIndex transaction_index(std::string_view info) {
  info.remove_prefix(info.find('#') + 1);
  std::uint64_t index = 0;
  std::from_chars(info.data(), info.data() + info.size(), index);
  return TxIndex{index};
}

}  // namespace reclaimsim::om::impl
