// The tables, and how each one's rows are keyed. Both follow Apache Ozone's. There is one volume.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/store/rocks_storage.h"

namespace reclaimsim::om::impl {

using Table = store::Column;
constexpr Table kKeyTable{0};
constexpr Table kFileTable{1};
constexpr Table kDirectoryTable{2};
constexpr Table kDeletedTable{3};
constexpr Table kDeletedDirectoryTable{4};
constexpr Table kRenamedTable{5};
constexpr Table kBucketTable{6};
constexpr Table kOpenKeyTable{7};
constexpr Table kOpenFileTable{8};
constexpr Table kSnapshotInfoTable{9};
constexpr Table kMultipartInfoTable{10};
constexpr Table kMultipartPartsTable{11};
constexpr Table kTransactionInfoTable{12};
constexpr Table kMetaTable{13};
constexpr Table kCompactionLogTable{14};
constexpr std::size_t kTableCount = 15;

// What a snapshot shows.
inline constexpr std::array kObjectTables = {kKeyTable, kFileTable, kDirectoryTable};
// What awaits reclamation. A new snapshot takes its bucket's rows over from the active store.
inline constexpr std::array kPendingTables = {kDeletedTable, kDeletedDirectoryTable, kRenamedTable};

const std::vector<store::ColumnSpec>& table_specs();
const std::string& table_name(Table table);

constexpr Table key_table(Layout layout) { return layout == Layout::flat ? kKeyTable : kFileTable; }
constexpr Table open_table(Layout layout) {
  return layout == Layout::flat ? kOpenKeyTable : kOpenFileTable;
}

constexpr std::string_view kVolume = "vol";
constexpr std::string_view kTransactionInfoRow = "#TRANSACTIONINFO";
constexpr std::string_view kLayoutVersionRow = "#LAYOUTVERSION";
constexpr std::string_view kLastSnapshotCreateRow = "#LASTSNAPSHOTCREATE";

// Directories, below the server's root.
constexpr const char* kActivePath = "om.db";
constexpr const char* kCheckpointDirectory = "db.snapshots/checkpointState";
constexpr const char* kBackupDirectory = "db.snapshots/compaction-sst-backup";
constexpr const char* kWorkDirectory = "db.snapshots/tmp_defrag";
constexpr const char* kCompactedDirectory = "db.checkpoints.compacted";

// /vol/BUCKET
std::string bucket_row(std::string_view bucket);
// /vol/BUCKET/REST
std::string named_row(std::string_view bucket, std::string_view rest = {});
// /VOLUME_ID/BUCKET_ID/
std::string bucket_id_prefix(ObjectId bucket);
// /VOLUME_ID/BUCKET_ID/PARENT_ID/NAME
std::string child_row(ObjectId bucket, ObjectId parent, std::string_view name = {});
// ROW/ID, with the id in signed decimal
std::string with_id(std::string row, std::uint64_t id);
// The bucket in a row that starts with bucket_id_prefix().
ObjectId bucket_id_in(std::string_view row);
// The bucket in a row that starts with named_row().
std::string_view bucket_name_in(std::string_view row);

// What the rows of one bucket start with. Empty if the table is not keyed by bucket.
std::string bucket_prefix(Table table, std::string_view bucket, ObjectId bucket_id);

// The text after the last '/', or all of it.
std::string_view leaf_of(std::string_view path);

// "TERM#INDEX". There are no elections here, so the term is always 1.
std::string transaction_info(TxIndex index);
TxIndex transaction_index(std::string_view info);

}  // namespace reclaimsim::om::impl
