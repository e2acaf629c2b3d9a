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
  enum class On910 { fixed, alive, by_chance };  // the last reads freed memory, on 7.8.3 too
  const char* finding;
  std::string (*run)();
  On910 record;
};
using enum Program::On910;

std::vector<Program> read_programs();
std::vector<Program> copy_programs();
std::vector<Program> log_programs();
std::vector<Program> error_programs();
std::vector<Program> transaction_programs();

// For the steps that lead up to the bug: ends the process with a status of its own.
void must(const Status& status);

Options creating();
DB* open(const Options& options, const std::string& path = "db");
TransactionDB* open_locking(const Options& options, const std::string& path = "db",
                            TxnDBWritePolicy policy = WRITE_COMMITTED);
ColumnFamilyHandle* create_family(DB* db, const Options& options = {});
Transaction* prepare_put(TransactionDB* db, const std::string& key, const std::string& value);

WriteOptions synced();
void put_and_flush(DB* db, const std::string& key, const std::string& value);
void ingest(DB* db, const std::string& key, const std::string& value,
            const IngestExternalFileOptions& options = {});
void ingest_rows(DB* db, const std::map<std::string, std::string>& rows,
                 const IngestExternalFileOptions& options = {});
std::vector<std::string> live_tables(DB* db);
std::vector<std::string> files_in(const std::string& directory, const std::string& extension);

// What a kill would leave of an idle database.
void copy_files(const std::string& from, const std::string& to);

// Nothing if they are right. An empty `expected` stands for a missing key.
std::string unless_ok(const std::string& call, const Status& status);
std::string unless_reads(DB* db, const std::string& key, const std::string& expected,
                         ColumnFamilyHandle* family = nullptr);

}  // namespace programs
