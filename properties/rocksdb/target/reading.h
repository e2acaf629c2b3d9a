// Each way to read, with the answer as plain values.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "properties/rocksdb/target/instance.h"

namespace reclaimsim::rocksdb_subject {

struct Answer {
  Status status;  // a missing key is no error
  std::optional<std::string> value = {};
};

struct Listing {
  Status status;
  model::Rows rows = {};
  std::optional<std::string> misplaced =
      {};  // a key that came twice or out of order, and ended the scan
};

enum class Direction { forward, backward };

// Beside an entity's default column, which has the value, this one has its label.
constexpr std::string_view kLabelColumn = "label";

Answer answer_of(const Status& status, std::string_view bytes);

Answer get(rocksdb::DB& db, Family* family, const rocksdb::ReadOptions& options,
           const std::string& key);
Answer get_operands(rocksdb::DB& db, Family* family, const rocksdb::ReadOptions& options,
                    const std::string& key);
// A value that its label column does not fit reads as damaged.
Answer get_entity(rocksdb::DB& db, Family* family, const rocksdb::ReadOptions& options,
                  const std::string& key);
std::vector<Answer> multi_get(rocksdb::Transaction& transaction, Family* family,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys);
// In the form that the setting `multi_get` names.
std::vector<Answer> multi_get(const Config& config, rocksdb::DB& db, Family* family,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys);
// Each key in its own family.
std::vector<Answer> multi_get(const Config& config, rocksdb::DB& db, std::vector<Family*> families,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys);

// From one end to the other; and on from where the iterator stands.
Listing scan(rocksdb::Iterator& iterator, Direction direction);
Listing scan_on(rocksdb::Iterator& iterator, Direction direction);
// From one end to the other too, but it turns round at each row, and comes back to it.
Listing zigzag(rocksdb::Iterator& iterator, Direction direction);

// Every row of every family, and the prepared transactions.
Status read_store(const Instance& instance, model::Store& store);

}  // namespace reclaimsim::rocksdb_subject
