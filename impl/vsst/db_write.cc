// The write path: the log, the memtable, and the flush that replaces both.
#include <limits>

#include "impl/vsst/compaction/retention.h"
#include "impl/vsst/db.h"
#include "impl/vsst/proto/records.pb.h"

namespace reclaimsim::vsst {
namespace {

// Protobuf cannot encode a message of 2 GiB.
constexpr std::size_t kMaxBatchBytes = std::size_t{1} << 30;

}  // namespace

Status Db::remember_failure(Status status) {
  if (failure_.ok()) failure_ = status;
  return status;
}

Status Db::write(const std::vector<Mutation>& batch, Sync sync) {
  VSST_TRY(failure_);
  proto::LoggedBatch logged;
  logged.set_first_sequence(raw(counters().last_sequence) + 1);
  for (const auto& [key, value, end] : batch) {
    if (end && value) return Status::InvalidArgument("a range delete takes no value");
    if (end && *end <= key) return Status::InvalidArgument("the range is empty");
    proto::LoggedMutation& mutation = *logged.add_mutations();
    mutation.set_key(key);
    if (value) mutation.set_value(*value);
    if (end) mutation.set_end(*end);
  }
  if (logged.ByteSizeLong() > kMaxBatchBytes) return Status::InvalidArgument("batch over 1 GiB");
  if (memtable_->bytes() >= options().memtable_bytes) VSST_TRY(flush());
  VSST_TRY(remember_failure(log_.append(logged.SerializeAsString(), sync)));
  for (const Mutation& mutation : batch) apply_to_memtable(mutation);
  return Status::OK();
}

void Db::apply_to_memtable(Mutation mutation) {
  const Sequence sequence = versions_.take_sequence();
  if (mutation.end) {
    memtable_->add(RangeDelete{{std::move(mutation.key), std::move(*mutation.end)}, sequence});
  } else {
    memtable_->add(Entry{std::move(mutation.key), sequence, std::move(mutation.value)});
  }
}

Status Db::replay_log() {
  if (counters().log_number == FileNumber{}) return Status::OK();
  const std::string path = store_.directory().log_path(counters().log_number);
  std::vector<std::string> records;
  VSST_TRY(read_records(options(), path, records));
  // Ingestions take sequence numbers too, and record them only in the manifest.
  Sequence& last_sequence = versions_.counters().last_sequence;
  const Sequence in_manifest = last_sequence;
  for (const std::string& record : records) {
    proto::LoggedBatch logged;
    if (!logged.ParseFromString(record)) return Status::Corruption(path, "a record is no batch");
    last_sequence = Sequence{logged.first_sequence() - 1};
    for (const proto::LoggedMutation& stored : logged.mutations()) {
      Mutation mutation{stored.key()};
      if (stored.has_value()) mutation.value = stored.value();
      if (stored.has_end()) mutation.end = stored.end();
      apply_to_memtable(std::move(mutation));
    }
    options().notice("log-replayed");
  }
  last_sequence = std::max(last_sequence, in_manifest);
  return Status::OK();
}

Status Db::flush() {
  VSST_TRY(failure_);
  return memtable_->bounds() ? remember_failure(flush_and_switch_log()) : Status::OK();
}

Status Db::flush_and_switch_log() {
  const Directory& directory = store_.directory();
  Draft draft{levels()};
  if (memtable_->bounds()) {
    const FileNumber number = versions_.take_number();
    TableBuilder builder(store_.format(), directory.table_path(number));
    Merger merger;
    merger.add(*memtable_);
    Span rest = *memtable_->bounds();
    VSST_TRY(write_retained(merger, {snapshot_sequences()},
                            std::numeric_limits<std::uint64_t>::max(), options(), rest, builder));
    VSST_TRY(builder.finish());
    TablePointer table = builder.table(number);
    metrics_.flushed_bytes += table->bytes;
    insert_table(draft.levels, 0, std::move(table));
  }
  const FileNumber old_log = counters().log_number;
  versions_.counters().log_number = versions_.take_number();
  VSST_TRY(log_.create(*options().env, directory.log_path(counters().log_number)));
  VSST_TRY(directory.sync());
  VSST_TRY(versions_.commit(std::move(draft)));
  memtable_ = std::make_shared<Memtable>();
  versions_.retired()->obsolete.push_back({old_log, NumberedFile::Kind::log});
  return Status::OK();
}

}  // namespace reclaimsim::vsst
