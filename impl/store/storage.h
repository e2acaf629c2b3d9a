// The narrow interface between metadata code and what it stores: databases of sorted columns, in a
// tree of directories. RocksDB is one side of it, and a copyable in-memory store is the other.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim::store {

// The storage has failed or is damaged. Whoever uses it must stop, and recover from what is there.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A position in the list of column names that a storage was made with.
enum class Column : std::uint8_t {};

struct Change {
  Column column;
  std::string key;
  std::optional<std::string> value;  // none deletes the row
};
using Batch = std::vector<Change>;

// Returns whether to go on.
using RowVisitor = std::function<bool(std::string_view key, std::string_view value)>;

class TableFiles;

class Database {
 public:
  virtual ~Database() = default;

  [[nodiscard]] virtual std::optional<std::string> get(Column column,
                                                       std::string_view key) const = 0;
  // Visits in order the rows whose keys start with `prefix` and are not below `from`.
  virtual void scan(Column column, std::string_view prefix, std::string_view from,
                    const RowVisitor& visit) const = 0;

  // Atomic. It survives a kill at once, and a power loss after sync().
  virtual void write(std::span<const Change> batch) = 0;
  virtual void sync() = 0;

  // Null where there are no SST files.
  [[nodiscard]] virtual TableFiles* table_files() { return nullptr; }
  [[nodiscard]] virtual const TableFiles* table_files() const { return nullptr; }
};

enum class Access {
  read,    // cheapest; reaches only the columns that the storage was told are read
  write,   // of a database that exists
  create,  // write, making the database if there is none
};

// Paths are relative to the storage's root. Every change to the tree is durable when it returns.
class Storage {
 public:
  virtual ~Storage() = default;

  // Null if it cannot be copied.
  [[nodiscard]] virtual std::unique_ptr<Storage> clone() const { return nullptr; }

  // The result is good until `path` is closed, or opened again for writing.
  virtual Database& open(const std::string& path, Access access) = 0;
  virtual void close(const std::string& path) = 0;
  // For inspection: reads a database without changing what is open or what is stored.
  [[nodiscard]] virtual std::shared_ptr<const Database> peek(const std::string& path) const = 0;

  // Copies the open database at `from`. `to` appears whole or not at all; a crash can leave other
  // names that start with `to` beside it.
  virtual void checkpoint(const std::string& from, const std::string& to) = 0;

  // Makes the directory if needed, and makes durable whatever an earlier process left in it.
  virtual void prepare_directory(const std::string& path) = 0;
  [[nodiscard]] virtual bool exists(const std::string& path) const = 0;
  [[nodiscard]] virtual std::vector<std::string> list(const std::string& directory) const = 0;
  // These two close the database at the path. Removing what is not there is no error.
  virtual void remove(const std::string& path) = 0;
  virtual void move(const std::string& from, const std::string& to) = 0;

  [[nodiscard]] virtual std::optional<std::string> read_file(const std::string& path) const = 0;
  virtual void replace_file(const std::string& path, const std::string& contents) = 0;
};

}  // namespace reclaimsim::store
