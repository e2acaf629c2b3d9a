#include "properties/rocksdb/target/reading.h"

#include "properties/rocksdb/target/values.h"

namespace reclaimsim::rocksdb_subject {

namespace {

std::vector<Answer> answers_of(const std::vector<Status>& statuses,
                               const std::vector<rocksdb::PinnableSlice>& values) {
  std::vector<Answer> answers;
  answers.reserve(values.size());
  for (std::size_t index = 0; index < values.size(); ++index) {
    answers.push_back(answer_of(statuses[index], values[index].ToStringView()));
  }
  return answers;
}

// False if the row is out of order.
bool take_row(const rocksdb::Iterator& iterator, bool forward, Listing& listing) {
  model::Rows& rows = listing.rows;
  std::string key = iterator.key().ToString();
  if (!rows.empty() && (forward ? key <= rows.last()->first : key >= rows.begin()->first)) {
    listing.misplaced = key;
    return false;
  }
  rows.put(std::move(key), label_of(iterator.value().ToStringView()));
  return true;
}

}  // namespace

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

Answer get_entity(rocksdb::DB& db, Family* family, const rocksdb::ReadOptions& options,
                  const std::string& key) {
  rocksdb::PinnableWideColumns entity;
  const Status status = db.GetEntity(options, family, key, &entity);
  if (!status.ok()) return answer_of(status, "");
  const rocksdb::WideColumns& columns = entity.columns();
  if (columns.empty() || !columns[0].name().empty()) return {status, "(no default column)"};
  Answer answer = answer_of(status, columns[0].value().ToStringView());
  // An ingested value has the one column, and a merge appends only to that.
  const bool fits = columns.size() == 1 ||
                    (columns.size() == 2 && columns[1].name() == kLabelColumn &&
                     columns[1].value() == answer.value->substr(0, answer.value->find('+')));
  return fits ? answer : Answer{status, "(damaged columns)"};
}

std::vector<Answer> multi_get(rocksdb::Transaction& transaction, Family* family,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys) {
  const std::vector<rocksdb::Slice> slices(keys.begin(), keys.end());
  std::vector<rocksdb::PinnableSlice> values(keys.size());
  std::vector<Status> statuses(keys.size());
  transaction.MultiGet(options, family, keys.size(), slices.data(), values.data(), statuses.data());
  return answers_of(statuses, values);
}

std::vector<Answer> multi_get(const Config& config, rocksdb::DB& db, Family* family,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys) {
  if (keys.empty()) return {};
  if (!config.is("multi_get", "one-family"))
    return multi_get(config, db, std::vector(keys.size(), family), options, keys);
  const std::vector<rocksdb::Slice> slices(keys.begin(), keys.end());
  std::vector<rocksdb::PinnableSlice> values(keys.size());
  std::vector<Status> statuses(keys.size());
  db.MultiGet(options, family, keys.size(), slices.data(), values.data(), statuses.data());
  return answers_of(statuses, values);
}

std::vector<Answer> multi_get(const Config& config, rocksdb::DB& db, std::vector<Family*> families,
                              const rocksdb::ReadOptions& options,
                              const std::vector<std::string>& keys) {
  const std::vector<rocksdb::Slice> slices(keys.begin(), keys.end());
  std::vector<rocksdb::PinnableSlice> values(keys.size());
  std::vector<Status> statuses(keys.size());
  if (config.is("multi_get", "vectors")) {
    std::vector<std::string> strings;
    statuses = db.MultiGet(options, families, slices, &strings);
    for (std::size_t index = 0; index < strings.size(); ++index) {
      values[index].PinSelf(strings[index]);
    }
  } else {
    db.MultiGet(options, keys.size(), families.data(), slices.data(), values.data(),
                statuses.data());
  }
  return answers_of(statuses, values);
}

Listing scan(rocksdb::Iterator& iterator, Direction direction) {
  direction == Direction::forward ? iterator.SeekToFirst() : iterator.SeekToLast();
  return scan_on(iterator, direction);
}

Listing scan_on(rocksdb::Iterator& iterator, Direction direction) {
  const bool forward = direction == Direction::forward;
  Listing listing;
  while (iterator.Valid() && take_row(iterator, forward, listing)) {
    forward ? iterator.Next() : iterator.Prev();
  }
  listing.status = iterator.status();
  return listing;
}

Listing zigzag(rocksdb::Iterator& iterator, Direction direction) {
  const bool forward = direction == Direction::forward;
  const auto step = [&](bool ahead) {
    if (iterator.Valid()) ahead == forward ? iterator.Next() : iterator.Prev();
  };
  Listing listing;
  forward ? iterator.SeekToFirst() : iterator.SeekToLast();
  while (iterator.Valid() && take_row(iterator, forward, listing)) {
    for (const bool ahead : {true, false, true}) step(ahead);
  }
  listing.status = iterator.status();
  return listing;
}

Status read_store(const Instance& instance, model::Store& store) {
  for (const auto& [name, family] : instance.families()) {
    const std::unique_ptr<rocksdb::Iterator> iterator(
        instance.db().NewIterator(instance.reading(), family));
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
