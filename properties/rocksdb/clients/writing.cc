// Writes, ingestion and transactions, beside other clients.
#include <fmt/format.h>

#include <algorithm>

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/clients/sights.h"
#include "properties/rocksdb/events/arguments.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// Writes as the model knows them, each with the family that it goes to.
struct AddressedWrites {
  Writes writes = {};
  std::vector<FamilyRef> families = {};
  std::string objection = {};
};

std::string objection_among_clients(const Config& config, const model::Write& write) {
  using enum model::Write::Kind;
  if (write.kind != erase_range && is_write_once(write.key))
    return "write-once keys are for one client";
  if (write.kind == merge && config.is("merge_operator", "none"))
    return "there is no merge operator";
  if (write.kind != erase_range) return "";
  if (write.end <= write.key) return "the range is empty";
  if (config.turned("row_cache")) return "range deletes do not go with a row cache";
  return config.transactional() ? "a range delete would pass by the transactions' locks" : "";
}

AddressedWrites address(const SharedRig& rig, const Writes& writes) {
  AddressedWrites addressed;
  for (model::Write write : writes) {
    const FamilyRef family = rig.family(write.family);
    addressed.objection =
        family ? objection_among_clients(rig.config, write) : "no family " + write.family;
    if (!addressed.objection.empty()) break;
    write.family = family->life->id;
    addressed.writes.push_back(std::move(write));
    addressed.families.push_back(family);
  }
  return addressed;
}

rocksdb::WriteOptions options_among_clients(const SharedRig& rig, const Event& event) {
  rocksdb::WriteOptions options = write_options(rig.config, is_set(event, "sync"));
  options.ignore_missing_column_families = true;  // another client may drop one
  return options;
}

// A write that is interrupted may take effect without its sync.
template <typename Call>
std::pair<kit::CallId, Ending> write_by(SharedRig& rig, const Writes& writes, bool sync,
                                        const Call& make_call) {
  const auto is_synced = std::make_shared<bool>(false);
  const kit::CallId call = rig.history.begin([writes, is_synced](model::ExposedStore& state) {
    state.write(writes);
    if (*is_synced && !writes.empty()) state.sync();
  });
  Ending ending = make_call();
  *is_synced = sync && ending.done();
  return {call, std::move(ending)};
}

std::string end_write(SharedRig& rig, const Request& request, kit::CallId call,
                      const Ending& ending, const Writes& writes, std::vector<Seen> reads = {}) {
  if (!ending.refused()) rig.tell_of_writes(request, writes);
  const char* const name =
      reads.empty() ? "a write" : "what a transaction read for update, as it commits,";
  return conclude(rig, call, ending, {name}, std::move(reads));
}

std::string write_together(SharedRig& rig, const Request& request, const Writes& asked) {
  const auto [writes, families, objection] = address(rig, asked);
  if (!objection.empty()) return refused(objection);
  rocksdb::WriteBatch batch;
  for (std::size_t index = 0; index < writes.size(); ++index) {
    rig.judge("WriteBatch", add_to_batch(batch, families[index]->handle.get(), writes[index]));
  }
  const rocksdb::WriteOptions options = options_among_clients(rig, request.event);
  // It may wait for a lock in vain, or find that the family has gone.
  const Refusal refusal =
      rig.instance->locking() != nullptr ? Refusal::is_allowed : Refusal::is_failure;
  const auto [call, ending] = write_by(rig, writes, options.sync, [&] {
    return rig.judge("Write", rig.db().Write(options, &batch), refusal);
  });
  return end_write(rig, request, call, ending, writes);
}

std::string add_write(SharedRig& rig, SharedTransaction& transaction, const model::Write& asked) {
  if (transaction.is_prepared) return refused("it is prepared");
  const auto [writes, families, objection] = address(rig, {asked});
  if (!objection.empty()) return refused(objection);
  transaction.families.push_back(asked.family);
  const Status status =
      add_to_transaction(*transaction.handle, families[0]->handle.get(), writes[0]);
  const Ending ending = rig.judge("a transaction's write", status, Refusal::is_allowed);
  if (ending.done()) transaction.writes.push_back(writes[0]);
  return ending.reply;
}

template <model::Write::Kind kKind>
std::string serve_write(SharedRig& rig, const Request& request) {
  const Event& event = request.event;
  const model::Write write{kKind, family_of(event), event.arguments[0],
                           fresh_value(request.serial, event), std::string(event.argument(1))};
  if (!event.options.contains("transaction")) return write_together(rig, request, {write});
  return use_alone(rig.transactions, event.option("transaction"),
                   [&](SharedTransaction& held) { return add_write(rig, held, write); });
}

std::string serve_batch(SharedRig& rig, const Request& request) {
  Writes writes;
  for (std::size_t position = 0; position < request.event.arguments.size(); ++position) {
    writes.push_back(write_of_item(request.serial, request.event, position));
  }
  return write_together(rig, request, writes);
}

std::string serve_wal(SharedRig& rig, const Request& request) {
  const bool sync = request.event.word == "sync-wal";
  const kit::CallId call =
      rig.history.begin([durable = sync && rig.config.logs()](model::ExposedStore& state) {
        if (durable) state.sync();
      });
  rig.history.returned(call);  // it promises nothing of later writes
  return conclude(rig, call, rig.judge("FlushWAL", rig.db().FlushWAL(sync)), {"FlushWAL"});
}

Status write_table(SharedRig& rig, const std::string& path, const AddressedWrites& file) {
  const SharedFamily& family = *file.families[0];
  rocksdb::SstFileWriter writer({}, rig.instance->options(family.life->name), family.handle.get());
  Status status = writer.Open(path);
  for (const model::Write& write : file.writes) {
    if (status.ok()) status = add_to_file(writer, write);
  }
  return status.ok() ? writer.Finish() : status;
}

std::string serve_ingest(SharedRig& rig, const Request& request) {
  if (rig.config.transactional()) return refused("it would pass by the transactions' locks");
  std::vector<AddressedWrites> files;
  for (const Writes& file : files_of(request.serial, request.event)) {
    files.push_back(address(rig, file));
    if (!files.back().objection.empty()) return refused(files.back().objection);
  }
  Writes writes;
  std::vector<rocksdb::IngestExternalFileArg> arguments;
  for (std::size_t index = 0; index < files.size(); ++index) {
    Family* const family = files[index].families[0]->handle.get();
    if (arguments.empty() || arguments.back().column_family != family) {
      arguments.emplace_back().column_family = family;
      arguments.back().options = ingest_options(request.event);
    }
    const std::string path = fmt::format("/{}-{}.sst", request.serial, index);
    arguments.back().external_files.push_back(path);
    const Ending written = rig.judge("SstFileWriter", write_table(rig, path, files[index]));
    if (!written.done()) return written.reply;
    writes.insert(writes.end(), files[index].writes.begin(), files[index].writes.end());
  }
  const kit::CallId call =
      rig.history.begin([writes](model::ExposedStore& state) { state.ingest(writes); });
  const Status status = rig.db().IngestExternalFiles(arguments);
  return end_write(rig, request, call,
                   rig.judge("IngestExternalFiles", status, Refusal::is_allowed), writes);
}

std::string serve_begin(SharedRig& rig, const Request& request) {
  if (!rig.config.transactional()) return refused("it needs the setting `transactions`");
  const rocksdb::WriteOptions options = options_among_clients(rig, request.event);
  rocksdb::TransactionDB* const locking = rig.instance->locking();
  const auto held = std::make_shared<SharedTransaction>();
  held->handle.reset(locking != nullptr ? locking->BeginTransaction(options)
                                        : rig.instance->optimistic()->BeginTransaction(options));
  if (locking != nullptr)
    rig.judge("SetName", held->handle->SetName(std::to_string(request.serial)));
  return rig.transactions.try_emplace(request.event.arguments[0], held).second
             ? "ok"
             : refused("it exists");
}

std::string prepare_shared(SharedRig& rig, SharedTransaction& held, const Request&) {
  if (held.is_prepared || rig.instance->locking() == nullptr)
    return refused("it cannot be prepared");
  const Ending ending = rig.judge("Prepare", held.handle->Prepare());
  held.is_prepared = ending.done();
  return ending.reply;
}

std::string commit_shared(SharedRig& rig, SharedTransaction& held, const Request& request) {
  const Refusal refusal =
      rig.instance->optimistic() != nullptr ? Refusal::is_allowed : Refusal::is_failure;
  const auto [call, ending] = write_by(rig, held.writes, held.handle->GetWriteOptions()->sync, [&] {
    return rig.judge("Commit", held.handle->Commit(), refusal);
  });
  rig.transactions.erase(request.event.arguments[0]);
  return end_write(rig, request, call, ending, held.writes, held.reads);
}

std::string roll_back_shared(SharedRig& rig, SharedTransaction& held, const Request& request) {
  const Ending ending = rig.judge("Rollback", held.handle->Rollback());
  rig.transactions.erase(request.event.arguments[0]);
  return ending.reply;
}

template <auto kStep>
std::string serve_transaction(SharedRig& rig, const Request& request) {
  return use_alone(rig.transactions, request.event.arguments[0], [&](SharedTransaction& held) {
    held.handle->SetWriteOptions(options_among_clients(rig, request.event));
    return kStep(rig, held, request);
  });
}

}  // namespace

std::vector<ClientCall> writing_calls() {
  using enum model::Write::Kind;
  return {{"put", "write", serve_write<put>},
          {"delete", "write", serve_write<erase>},
          {"merge", "write", serve_write<merge>},
          {"delete-range", "write", serve_write<erase_range>},
          {"batch", "write", serve_batch},
          {"flush-wal", "write", serve_wal},
          {"sync-wal", "write", serve_wal},
          {"begin", "write", serve_begin},
          {"prepare", "write", serve_transaction<prepare_shared>},
          {"commit", "write", serve_transaction<commit_shared>},
          {"rollback", "write", serve_transaction<roll_back_shared>},
          {"ingest", "ingest", serve_ingest}};
}

}  // namespace reclaimsim::rocksdb_subject
