#include <fmt/format.h>
#include <rocksdb/utilities/checkpoint.h>

#include "properties/rocksdb/events/operation.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string create_family(Rig& rig, const Event& event) {
  const std::string& name = event.arguments[0];
  if (rig.primary->family(name) != nullptr) return refused("it exists");
  Family* handle = nullptr;
  rig.script.call("create_family({})", name);
  const Status status = rig.db().CreateColumnFamily(rig.primary->options(name), name, &handle);
  if (handle != nullptr) rig.primary->adopt(handle);
  const Ending ending = rig.judge("CreateColumnFamily", status);
  rig.unlogged(ending, [&](model::Store& store) { store.families[name]; });
  return ending.reply;
}

std::string drop_family(Rig& rig, const Event& event) {
  const std::string& name = event.arguments[0];
  Family* const handle = rig.primary->family(name);
  if (handle == nullptr) return refused("no family " + name);
  // No transaction may need the family, not even one that a crash would bring back.
  if (!rig.transactions.empty()) return refused("a transaction is open");
  if (rig.config.transactional()) {
    const std::string synced = perform(rig, {"sync-wal"});
    if (synced != "ok") return synced;
  }
  rig.dropped_families.insert(name);
  rig.script.call("db->DropColumnFamily({})", handle);
  const Status status = rig.db().DropColumnFamily(handle);
  if (status.ok()) rig.script.line("db.retire({});", name);
  if (status.ok()) rig.primary->retire(name);
  // What a running job was writing for it stays until the next periodic sweep.
  if (event.options.contains("during")) rig.may_have_strays = true;
  if (rig.secondary) rig.script.line("secondary.retire({});", name);
  if (rig.secondary) rig.secondary->retire(name);
  for (auto& snapshot : rig.snapshots) snapshot.second.store.families.erase(name);
  for (auto& [its_name, iterator] : rig.iterators) {
    if (iterator.family == name) iterator.refreshes = false;
  }
  const Ending ending = rig.judge("DropColumnFamily", status);
  rig.unlogged(ending, [&](model::Store& store) { store.families.erase(name); });
  return ending.reply;
}

std::string export_family(Rig& rig, const Event& event) {
  if (rig.exports.contains(event.arguments[0])) return refused("it exists");
  if (rig.primary->locking() != nullptr) return refused("a TransactionDB cannot import");
  if (rig.config.has_timestamps()) return refused("an import does not go with timestamps");
  if (rig.config.turned("enable_blob_files")) return refused("blob files are not exported");
  const std::string family = family_of(event);
  Copy copy{{{{family, rig.latest().families.at(family)}}},
            rig.event,
            fmt::format("/export-{}", rig.event)};
  if (!rig.config.logs()) rig.families_agree = false;  // it flushes this one alone
  rig.script.call("checkpoint_maker()->ExportColumnFamily({}, {}, &exports[{}])",
                  rig.primary->family(family), Path{copy.directory}, copy.directory);
  rocksdb::Checkpoint* maker = nullptr;
  rocksdb::ExportImportFilesMetaData* metadata = nullptr;
  Status status = rocksdb::Checkpoint::Create(&rig.db(), &maker);
  if (status.ok()) {
    status = std::unique_ptr<rocksdb::Checkpoint>(maker)->ExportColumnFamily(
        rig.primary->family(family), copy.directory, &metadata);
  }
  copy.exported.reset(metadata);
  if (status.ok()) status = rig.sync_root();
  const Ending ending = rig.judge("ExportColumnFamily", status);
  if (ending.done()) rig.exports.emplace(event.arguments[0], std::move(copy));
  return ending.reply;
}

std::string import_family(Rig& rig, const Event& event) {
  const auto found = rig.exports.find(event.arguments[0]);
  if (found == rig.exports.end()) return refused("no such export");
  const std::string& name = event.arguments[1];
  if (rig.primary->family(name) != nullptr) return refused("the family exists");
  const Copy copy = found->second;
  if (copy.exported->files.empty()) return refused("the export has no files");
  rocksdb::ImportColumnFamilyOptions options;
  options.move_files = is_set(event, "move");
  if (options.move_files) rig.exports.erase(found);

  Family* handle = nullptr;
  rig.script.call("import_family({}, {}, /*moves_files=*/{})", name, copy.directory,
                  options.move_files);
  const Status status = rig.db().CreateColumnFamilyWithImport(rig.primary->options(name), name,
                                                              options, *copy.exported, &handle);
  if (status.ok()) rig.primary->adopt(handle);
  if (!status.ok()) rig.dropped_families.insert(name);  // that is how it is undone
  const Ending ending = rig.judge("CreateColumnFamilyWithImport", status);
  const model::Rows& rows = copy.store.families.begin()->second;
  // Nothing promises that creating the family and filling it are one step.
  rig.unlogged(ending, [&](model::Store& store) { store.families[name]; });
  rig.unlogged(ending, [&](model::Store& store) { store.families[name] = rows; });
  for (const auto& [key, value] : rows) {
    rig.journal.wrote({{{model::Write::Kind::put, name, key, value}}}, "");
  }
  return ending.reply;
}

}  // namespace

std::vector<Operation> family_operations() {
  const Field absent = choice_field("new-family", {"f", "g"});
  constexpr auto kRequest = EventSpec::Role::request;
  return {
      {{"create-family", {absent}, {during_any_job()}, kRequest, "create a column family"},
       create_family,
       {3, Feature::families}},
      {{"drop-family",
        {choice_field("old-family", {"f", "g"})},
        {during_any_job()},
        kRequest,
        "drop one; its iterators stay open"},
       drop_family,
       {2, Feature::families}},
      {{"export",
        {name_field("new-export")},
        {family_field(), during_compaction()},
        kRequest,
        "ExportColumnFamily"},
       export_family,
       {3, Feature::exports}},
      {{"import",
        {name_field("export"), absent},
        {flag("move"), during_any_job()},
        kRequest,
        "CreateColumnFamilyWithImport"},
       import_family,
       {4, Feature::exports}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
