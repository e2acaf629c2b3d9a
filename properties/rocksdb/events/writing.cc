#include "properties/rocksdb/events/writing.h"

#include <fmt/format.h>

#include <algorithm>

namespace reclaimsim::rocksdb_subject {
namespace {

using WriteKind = model::Write::Kind;

std::string objection_to_range(const Rig& rig, const model::Write& range,
                               const HeldTransaction* owner) {
  if (range.end < range.key) return "the range is backwards";
  if (rig.config.turned("row_cache")) return "range deletes do not go with a row cache";
  if (owner != nullptr || rig.config.writes_before_commit() ||
      rig.primary->optimistic() != nullptr) {
    return "range deletes do not go with these transactions";
  }
  return "";
}

std::string objection_to_key(const Rig& rig, const model::Write& write, bool present) {
  if (write.kind == WriteKind::merge && rig.config.is("merge_operator", "none")) {
    return "there is no merge operator";
  }
  if (write.kind == WriteKind::merge && ROCKSDB_MAJOR < 8 &&
      (rig.config.has_timestamps() || rig.config.has_columns())) {
    return "this release merges neither timestamps nor columns";
  }
  if (!is_write_once(write.key)) {
    return write.kind == WriteKind::erase_once ? "only keys that end in ! are single-deleted" : "";
  }
  // There a rollback writes to the key.
  if (rig.config.writes_before_commit()) return "write-once keys do not go with these transactions";
  if (rig.spent_keys.contains(write.key)) return "a range delete has covered this write-once key";
  if (write.kind == (present ? WriteKind::erase_once : WriteKind::put)) return "";
  return "a write-once key is put and single-deleted in turns";
}

bool is_locked(const Rig& rig, const model::Write& write, const HeldTransaction* owner) {
  return std::ranges::any_of(rig.transactions, [&](const auto& other) {
    return &other.second != owner &&
           std::ranges::any_of(other.second.writes, [&](const model::Write& held) {
             return write.touches(held.family, held.key);
           });
  });
}

void script_write(Rig& rig, const Writes& writes, const rocksdb::WriteOptions& options,
                  bool skips_locks) {
  Script& script = rig.script;
  if (writes.size() == 1 && rig.primary->locking() == nullptr) {
    return script.call("db->{}({}, {}, {})", script.verb(writes[0]), options,
                       rig.primary->family(writes[0].family), script.operands(writes[0]));
  }
  const Code batch = script.variable("batch");
  script.line("WriteBatch {};", batch);
  for (const model::Write& each : writes) {
    script.call("{}.{}({}, {})", batch, script.verb(each), rig.primary->family(each.family),
                script.operands(each));
  }
  if (!skips_locks) return script.call("db->Write({}, &{})", options, batch);
  const Code unlocked = script.variable("unlocked");
  script.line("TransactionDBWriteOptimizations {};\n{}.skip_concurrency_control = true;", unlocked,
              unlocked);
  script.call("db.locking->Write({}, {}, &{})", options, unlocked, batch);
}

}  // namespace

std::string objection_to(const Rig& rig, const Writes& writes, const HeldTransaction* owner) {
  model::Store store = rig.latest();
  if (owner != nullptr) store.apply(owner->writes);
  bool after_range = false;
  for (const model::Write& write : writes) {
    const auto family = store.families.find(write.family);
    if (family == store.families.end()) return "no family " + write.family;
    if (is_locked(rig, write, owner)) return "a transaction holds the key";
    const bool is_range = write.kind == WriteKind::erase_range;
    if (after_range && !is_range && is_write_once(write.key))
      return "a write-once key after a range";
    after_range = after_range || is_range;
    std::string objection = is_range
                                ? objection_to_range(rig, write, owner)
                                : objection_to_key(rig, write, family->second.contains(write.key));
    if (!objection.empty()) return objection;
    store.apply({&write, 1});
  }
  return "";
}

void remember_keys(Rig& rig, const Writes& writes) {
  for (const model::Write& write : writes) {
    if (write.kind != WriteKind::erase_range) {
      if (rig.keys.insert(write.key).second) rig.script.line("keys.insert({});", write.key);
      continue;
    }
    rig.has_deleted_range = true;
    if (rig.recorder.narrating())
      rig.recorder.note(fmt::format("deletes the range [{}, {})", write.key, write.end));
    for (auto key = rig.keys.lower_bound(write.key); key != rig.keys.end() && *key < write.end;
         ++key) {
      if (is_write_once(*key)) rig.spent_keys.insert(*key);
    }
  }
}

Ending write(Rig& rig, const Writes& writes, bool sync) {
  if (const std::string objection = objection_to(rig, writes); !objection.empty()) {
    return {Ending::Kind::refused, refused(objection)};
  }
  remember_keys(rig, writes);
  rocksdb::WriteBatch batch(0, 0, 0,
                            rig.db().DefaultColumnFamily()->GetComparator()->timestamp_size());
  for (const model::Write& each : writes) {
    const auto add = each.kind == WriteKind::put && rig.config.has_columns() ? add_entity_to_batch
                                                                             : add_to_batch;
    rig.judge("WriteBatch", add(batch, rig.primary->family(each.family), each));
  }
  if (rig.config.has_timestamps()) {
    const rocksdb::Slice* const now = rig.timestamps.next();
    rig.judge("UpdateTimestamps",
              batch.UpdateTimestamps(*now, [&](std::uint32_t) { return now->size(); }));
  }
  const rocksdb::WriteOptions options = write_options(rig.config, sync);
  rocksdb::TransactionDB* const locking = rig.primary->locking();
  rocksdb::TransactionDBWriteOptimizations unlocked;
  unlocked.skip_concurrency_control = true;  // the one way to delete a range there
  if (rig.script) script_write(rig, writes, options, locking != nullptr && batch.HasDeleteRange());
  Ending ending = rig.judge("Write", locking != nullptr && batch.HasDeleteRange()
                                         ? locking->Write(options, unlocked, &batch)
                                         : rig.db().Write(options, &batch));
  rig.logged(ending, options.sync, [&](model::Store& store) { store.apply(writes); });
  if (!ending.done()) rig.failed_writes = writes;
  rig.journal.wrote(writes,
                    !ending.done() ? ", and is interrupted" : (options.sync ? ", synced" : ""));
  return ending;
}

}  // namespace reclaimsim::rocksdb_subject
