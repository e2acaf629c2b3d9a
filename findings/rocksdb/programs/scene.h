// The findings again, with no simulator: RocksDB's own threads, on real files.
#pragma once

#include <rocksdb/db.h>
#include <rocksdb/utilities/transaction_db.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace programs {

using namespace rocksdb;  // NOLINT(google-build-using-namespace): as a bug report would be written

// Each runs in a process of its own and an empty working directory, and closes only what it must.
// It returns what went wrong, or nothing. Dying and hanging count as going wrong.
struct Program {
  const char* finding;
  std::string (*run)();
};

std::vector<Program> read_programs();
std::vector<Program> compaction_programs();
std::vector<Program> leak_programs();
std::vector<Program> copy_programs();
std::vector<Program> log_programs();
std::vector<Program> sync_programs();
std::vector<Program> error_programs();
std::vector<Program> transaction_programs();
std::vector<Program> race_programs();
std::vector<Program> format_programs();

constexpr unsigned kHangSeconds = 3;  // for alarm(), before a call that may never return

// For the steps that lead up to the bug: ends the process with a status of its own.
void must(const Status& status);

Options creating();
Options appending();  // as its merge operator
Options rolling();    // a new manifest for each change
DB* open(const Options& options, const std::string& path = "db");
DB* open_read_only(const Options& options, const std::string& path = "db");
TransactionDB* open_locking(const Options& options, const std::string& path = "db",
                            TxnDBWritePolicy policy = WRITE_COMMITTED);
ColumnFamilyHandle* create_family(DB* db, const Options& options = {});
Transaction* prepare_put(TransactionDB* db, const std::string& key, const std::string& value);

WriteOptions synced();
WriteOptions unlogged();
void put_and_flush(DB* db, const std::string& key, const std::string& value);
void ingest(DB* db, const std::string& key, const std::string& value,
            const IngestExternalFileOptions& options = {});
void ingest_rows(DB* db, const std::map<std::string, std::string>& rows,
                 const IngestExternalFileOptions& options = {});
Status multi_get(DB* db, const Slice& key, const ReadOptions& options = {});  // the batched form
Status get_operands(DB* db, const Slice& key);
std::vector<std::string> live_tables(DB* db);
std::vector<std::string> files_in(const std::string& directory, const std::string& extension);

// As the flush of another database would.
void occupy_flush_thread(unsigned seconds);
void queue_flush(DB* db, const std::vector<ColumnFamilyHandle*>& families,
                 unsigned wait_seconds = 1);

// What a kill would leave of an idle database.
void copy_files(const std::string& from, const std::string& to);

// Nothing if they are right. An empty `expected` stands for a missing key.
std::string unless_ok(const std::string& call, const Status& status);
std::string unless_reads(DB* db, const std::string& key, const std::string& expected,
                         ColumnFamilyHandle* family = nullptr);

}  // namespace programs
