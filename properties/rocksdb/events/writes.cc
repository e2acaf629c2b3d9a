#include <fmt/format.h>

#include "properties/rocksdb/events/writing.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string write_in_transaction(Rig& rig, std::string_view name, const model::Write& one) {
  const auto found = rig.transactions.find(name);
  if (found == rig.transactions.end()) return refused("no such transaction");
  HeldTransaction& held = found->second;
  if (held.prepared) return refused("it is prepared");
  if (const std::string objection = objection_to(rig, {one}, &held); !objection.empty()) {
    return refused(objection);
  }
  remember_keys(rig, {one});
  rig.script.call("{}->{}({}, {})", held.handle.get(), rig.script.verb(one),
                  rig.primary->family(one.family), rig.script.operands(one));
  const Status status = add_to_transaction(*held.handle, rig.primary->family(one.family), one);
  const Ending ending = rig.judge("a transaction's write", status);
  if (ending.done()) held.writes.push_back(one);
  return ending.reply;
}

template <model::Write::Kind kKind>
std::string write_one(Rig& rig, const Event& event) {
  const model::Write one{kKind, family_of(event), event.arguments[0], fresh_value(rig.event, event),
                         std::string(event.argument(1))};
  const std::string_view transaction = event.option("transaction");
  if (!transaction.empty()) return write_in_transaction(rig, transaction, one);
  return write(rig, {one}, is_set(event, "sync")).reply;
}

std::string write_batch(Rig& rig, const Event& event) {
  Writes writes;
  for (std::size_t position = 0; position < event.arguments.size(); ++position) {
    writes.push_back(write_of_item(rig.event, event, position));
  }
  return write(rig, writes, is_set(event, "sync")).reply;
}

std::string fill_tables(Rig& rig, const Event& event) {
  const std::uint64_t count = to_number(event.arguments[0]);
  const std::uint64_t tables = std::min(count, event.number("tables", 1));
  std::vector<Writes> batches(tables);
  for (std::uint64_t index = 0; index < count; ++index) {
    batches[is_set(event, "spread") ? index % tables : index * tables / count].push_back(
        {.family = family_of(event),
         .key = numbered_key(index),
         .value = fresh_value(rig.event, event, fmt::format(".{}", index))});
  }
  std::string reply = "ok";
  for (const Writes& batch : batches) {
    if (reply != "ok" || rig.disk.struck() || rig.recorder.failed()) break;
    reply = write(rig, batch, false).reply;
    if (reply == "ok" && !rig.disk.struck())
      reply = perform(rig, {"flush", {}, {{"family", family_of(event)}}});
    Recorder::progress();
  }
  return reply;
}

std::string flush_wal(Rig& rig, const Event& event) {
  const bool sync = event.word == "sync-wal";
  rig.script.call("db->FlushWAL(/*sync=*/{})", sync);
  const Ending ending = rig.judge("FlushWAL", rig.db().FlushWAL(sync));
  if (ending.done() && rig.config.logs()) sync ? rig.history.sync() : rig.history.acknowledge();
  return ending.reply;
}

}  // namespace

std::vector<Operation> write_operations() {
  using enum model::Write::Kind;
  const Field key = key_field("key");
  const Field size = number_field("size", 0, 100'000);
  const std::vector<Field> plain = {family_field(), flag("sync"), during_any_job()};
  const auto plus = [](std::vector<Field> fields, const Field& more) {
    fields.push_back(more);
    return fields;
  };
  const std::vector<Field> keyed = plus(plain, name_field("transaction"));
  constexpr auto kRequest = EventSpec::Role::request;
  return {
      {{"put", {key}, plus(keyed, size), kRequest, "put a value named after this event"},
       write_one<put>,
       {24, Feature::core, kit::kVital}},
      {{"delete", {key}, keyed, kRequest, "delete a key"}, write_one<erase>, {8, Feature::deletes}},
      {{"single-delete", {key}, keyed, kRequest, "delete a write-once key, which ends in !"},
       write_one<erase_once>,
       {8, Feature::write_once}},
      {{"merge", {key}, plus(keyed, size), kRequest, "append to a value"},
       write_one<merge>,
       {12, Feature::merges}},
      {{"delete-range",
        {key_field("from"), key_field("to")},
        plain,
        kRequest,
        "delete the keys from `from` up to, but without, `to`"},
       write_one<erase_range>,
       {8, Feature::ranges}},
      {{"batch",
        {key_field("item", Field::Count::many)},
        plus(plain, size),
        kRequest,
        "one atomic write of items: a puts, -a deletes, +a merges, a..c deletes a range"},
       write_batch,
       {8, Feature::batches}},
      {{"fill",
        {number_field("keys", 1, 1000)},
        {family_field(), number_field("tables", 1, 200), flag("spread"),
         number_field("size", 0, 1000)},
        kRequest,
        "put so many keys from k0 on, and flush them as `tables` tables, which overlap with "
        "`spread`"},
       fill_tables,
       {0}},
      {{"flush-wal", {}, {during_any_job()}, kRequest, "FlushWAL, without a sync"},
       flush_wal,
       {1, Feature::log}},
      {{"sync-wal", {}, {during_any_job()}, kRequest, "FlushWAL, and SyncWAL"},
       flush_wal,
       {3, Feature::log}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
