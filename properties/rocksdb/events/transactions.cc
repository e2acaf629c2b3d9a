// No two transactions write the same key, so none waits and none has a conflict.
#include <fmt/format.h>

#include "properties/rocksdb/events/writing.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string begin_transaction(Rig& rig, const Event& event) {
  const std::string& name = event.arguments[0];
  if (!rig.config.transactional()) return refused("it needs the setting `transactions`");
  if (rig.transactions.contains(name)) return refused("it exists");
  constexpr std::size_t kLongestId = 512;  // that SetName takes
  std::string id = fmt::format("{}@{}", name, rig.event);
  if (rig.primary->locking() != nullptr && id.size() > kLongestId)
    return refused("its name is too long");
  const rocksdb::WriteOptions options = write_options(rig.config, false);
  HeldTransaction& held = rig.transactions[name];
  held.id = std::move(id);
  const bool locks = rig.primary->locking() != nullptr;
  const Code handle = rig.script.code("transactions[{}]", name);
  rig.script.line("{}.reset(db.{}->BeginTransaction({}));", handle,
                  Code{locks ? "locking" : "optimistic"}, options);
  held.handle.reset(locks ? rig.primary->locking()->BeginTransaction(options)
                          : rig.primary->optimistic()->BeginTransaction(options));
  rig.script.name(held.handle.get(), handle);
  if (!locks) return "ok";
  rig.script.call("{}->SetName({})", handle, held.id);
  return rig.judge("SetName", held.handle->SetName(held.id)).reply;
}

// Whether the step will be synced.
bool set_write_options(Rig& rig, HeldTransaction& held, const Event& event) {
  const rocksdb::WriteOptions options = write_options(rig.config, is_set(event, "sync"));
  rig.script.line("{}->SetWriteOptions({});", held.handle.get(), options);
  held.handle->SetWriteOptions(options);
  return options.sync;
}

void log_prepare(Rig& rig, const HeldTransaction& held, const Ending& ending, bool synced) {
  rig.prepared_writes[held.id] = held.writes;
  rig.logged(ending, synced, [&](model::Store& store) { store.prepared.insert(held.id); });
}

std::string prepare_transaction(Rig& rig, HeldTransaction& held, const Event& event) {
  if (held.prepared || rig.primary->locking() == nullptr) return refused("it cannot be prepared");
  const bool synced = set_write_options(rig, held, event);
  rig.script.call("{}->Prepare()", held.handle.get());
  const Status status = held.handle->Prepare();
  const Ending ending = rig.judge("Prepare", status);
  held.prepared = status.ok();
  log_prepare(rig, held, ending, synced);
  rig.journal.happened(held.id + (ending.done() ? " is prepared" : " may be prepared"));
  return ending.reply;
}

std::string end_transaction(Rig& rig, HeldTransaction& held, const Event& event) {
  const bool commits = event.word == "commit";
  const bool synced = set_write_options(rig, held, event);
  rig.script.call(commits ? "{}->Commit()" : "{}->Rollback()", held.handle.get());
  // An optimistic one gives up when the memtables no longer tell whether it has a conflict.
  const Ending ending = rig.judge(
      commits ? "Commit" : "Rollback", commits ? held.handle->Commit() : held.handle->Rollback(),
      rig.primary->optimistic() != nullptr ? Refusal::is_allowed : Refusal::is_failure);
  const bool is_logged = held.prepared || (commits && !held.writes.empty());
  // Under this policy a commit may take both phases, and a crash may fall between them.
  const bool may_prepare =
      commits && !held.prepared && rig.config.is("transactions", "write-unprepared");
  if (may_prepare) log_prepare(rig, held, ending, false);
  if (is_logged || may_prepare) {
    rig.logged(ending, synced && is_logged, [&](model::Store& store) {
      store.prepared.erase(held.id);
      if (commits) store.apply(held.writes);
    });
  }
  if (!ending.refused()) {
    rig.journal.wrote(held.writes, commits ? "" : ", and is rolled back");
  }
  rig.script.line("transactions.erase({});", event.arguments[0]);
  rig.transactions.erase(event.arguments[0]);
  return ending.reply;
}

std::string set_savepoint(Rig& rig, HeldTransaction& held, const Event&) {
  if (held.prepared) return refused("it is prepared");
  rig.script.line("{}->SetSavePoint();", held.handle.get());
  held.handle->SetSavePoint();
  held.savepoints.push_back(held.writes.size());
  return "ok";
}

std::string undo_to_savepoint(Rig& rig, HeldTransaction& held, const Event&) {
  if (held.prepared || held.savepoints.empty()) return refused("it has no savepoint");
  held.writes.resize(held.savepoints.back());
  held.savepoints.pop_back();
  rig.script.call("{}->RollbackToSavePoint()", held.handle.get());
  return rig.judge("RollbackToSavePoint", held.handle->RollbackToSavePoint()).reply;
}

template <auto kStep>
std::string on_transaction(Rig& rig, const Event& event) {
  const auto held = rig.transactions.find(event.arguments[0]);
  return held == rig.transactions.end() ? refused("no such transaction")
                                        : kStep(rig, held->second, event);
}

}  // namespace

std::vector<Operation> transaction_operations() {
  const Field transaction = name_field("transaction");
  const std::vector<Field> options = {flag("sync"), during_any_job()};
  constexpr auto kRequest = EventSpec::Role::request;
  constexpr Feature kFeature = Feature::transactions;
  return {
      {{"begin",
        {name_field("new-transaction")},
        {},
        kRequest,
        "begin a transaction; writes and reads name it with transaction="},
       begin_transaction,
       {10, kFeature, kit::kVital}},
      {{"prepare", {transaction}, options, kRequest, "the first phase of two"},
       on_transaction<prepare_transaction>,
       {6, kFeature}},
      {{"commit", {transaction}, options, kRequest, "commit it, prepared or not"},
       on_transaction<end_transaction>,
       {5, kFeature}},
      {{"rollback", {transaction}, options, kRequest, "roll it back, prepared or not"},
       on_transaction<end_transaction>,
       {2, kFeature}},
      {{"savepoint", {transaction}, {}, kRequest, "SetSavePoint"},
       on_transaction<set_savepoint>,
       {2, kFeature}},
      {{"undo", {transaction}, {}, kRequest, "RollbackToSavePoint"},
       on_transaction<undo_to_savepoint>,
       {2, kFeature}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
