#include "properties/rocksdb/target/reading.h"

#include "properties/rocksdb/target/values.h"

namespace reclaimsim::rocksdb_subject {

rocksdb::ReadOptions reading_at(const rocksdb::Snapshot* snapshot) {
  rocksdb::ReadOptions options;
  options.snapshot = snapshot;
  options.total_order_seek = true;
  return options;
}

Answer answer_of(const Status& status, std::string_view bytes) {
  if (status.ok()) return {status, label_of(bytes)};
  return {status.IsNotFound() ? Status::OK() : status};
}

Answer get(rocksdb::DB& db, Family* family, const rocksdb::ReadOptions& options,
           const std::string& key) {
  rocksdb::PinnableSlice value;
  const Status status = db.Get(options, family, key, &value);
  return answer_of(status, value.ToStringView());
}

Answer get_operands(rocksdb::DB& db, Family* family, const rocksdb::ReadOptions& options,
                    const std::string& key) {
  rocksdb::GetMergeOperandsOptions room;
  room.expected_max_number_of_operands = 8;
  for (;;) {
    std::vector<rocksdb::PinnableSlice> operands(room.expected_max_number_of_operands);
    int count = 0;
    const Status status = db.GetMergeOperands(options, family, key, operands.data(), &room, &count);
    if (status.IsIncomplete() && count > room.expected_max_number_of_operands) {
      room.expected_max_number_of_operands = count;
      continue;
    }
    std::string joined;
    for (int index = 0; status.ok() && index < count; ++index) {
      joined += (index > 0 ? "+" : "") + operands[index].ToString();
    }
    return answer_of(status, joined);
  }
}

std::vector<Answer> multi_get(const Config& config, rocksdb::DB& db, Family* family,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys) {
  if (keys.empty()) return {};
  const std::vector<rocksdb::Slice> slices(keys.begin(), keys.end());
  std::vector<Family*> families(keys.size(), family);
  std::vector<rocksdb::PinnableSlice> values(keys.size());
  std::vector<Status> statuses(keys.size());
  if (config.is("multi_get", "vectors")) {
    std::vector<std::string> strings;
    statuses = db.MultiGet(options, families, slices, &strings);
    for (std::size_t index = 0; index < strings.size(); ++index) {
      values[index].PinSelf(strings[index]);
    }
  } else if (config.is("multi_get", "any-families")) {
    db.MultiGet(options, keys.size(), families.data(), slices.data(), values.data(),
                statuses.data());
  } else {
    db.MultiGet(options, family, keys.size(), slices.data(), values.data(), statuses.data());
  }
  std::vector<Answer> answers;
  answers.reserve(keys.size());
  for (std::size_t index = 0; index < keys.size(); ++index) {
    answers.push_back(answer_of(statuses[index], values[index].ToStringView()));
  }
  return answers;
}

Listing scan(rocksdb::Iterator& iterator, Direction direction) {
  direction == Direction::forward ? iterator.SeekToFirst() : iterator.SeekToLast();
  return scan_on(iterator, direction);
}

Listing scan_on(rocksdb::Iterator& iterator, Direction direction) {
  const bool forward = direction == Direction::forward;
  Listing listing;
  for (model::Rows& rows = listing.rows; iterator.Valid();
       forward ? iterator.Next() : iterator.Prev()) {
    std::string key = iterator.key().ToString();
    if (!rows.empty() && (forward ? key <= rows.last()->first : key >= rows.begin()->first)) {
      listing.misplaced = key;
      break;
    }
    rows.put(std::move(key), label_of(iterator.value().ToStringView()));
  }
  listing.status = iterator.status();
  return listing;
}

Status read_store(const Instance& instance, model::Store& store) {
  for (const auto& [name, family] : instance.families()) {
    const std::unique_ptr<rocksdb::Iterator> iterator(
        instance.db().NewIterator(reading_at(nullptr), family));
    Listing listing = scan(*iterator, Direction::forward);
    if (!listing.status.ok()) return listing.status;
    store.families[name] = std::move(listing.rows);
  }
  std::vector<rocksdb::Transaction*> prepared;
  if (instance.locking() != nullptr) instance.locking()->GetAllPreparedTransactions(&prepared);
  for (const rocksdb::Transaction* each : prepared) store.prepared.insert(each->GetName());
  return {};
}

}  // namespace reclaimsim::rocksdb_subject
