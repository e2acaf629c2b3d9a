#include <fmt/format.h>
#include <rocksdb/slice_transform.h>

#include "properties/rocksdb/events/reading.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string take_snapshot(Rig& rig, const Event& event) {
  if (rig.snapshots.contains(event.arguments[0])) return refused("it exists");
  if (rig.config.has_timestamps()) {
    rig.snapshots[event.arguments[0]] = {
        {.timestamp = rig.timestamps.next()}, rig.latest(), rig.event};
    return "ok";
  }
  const Code held = rig.script.code("snapshots[{}]", event.arguments[0]);
  rig.script.line("{} = db->GetSnapshot();", held);
  const rocksdb::Snapshot* const handle = rig.db().GetSnapshot();
  rig.script.name(handle, held);
  rig.snapshots[event.arguments[0]] = {{handle}, rig.latest(), rig.event};
  return "ok";
}

std::string release_snapshot(Rig& rig, const Event& event) {
  const auto held = rig.snapshots.find(event.arguments[0]);
  if (held == rig.snapshots.end()) return refused("no such snapshot");
  // An iterator looks at its snapshot again whenever it opens a file.
  for (const auto& [name, iterator] : rig.iterators) {
    if (iterator.point == held->second.point) return refused("an iterator reads at it");
  }
  rig.script.line("db->ReleaseSnapshot(snapshots.extract({}).mapped());", held->first);
  rig.release(held->second);
  rig.snapshots.erase(held);
  return "ok";
}

std::string ask_if_key_may_exist(Rig& rig, const Source& source, const std::string& key) {
  rig.script.line("{}.may_exist({});", source.as_code(rig), key);
  std::string bytes;
  bool has_value = false;
  if (!rig.db().KeyMayExist(source.options, rig.primary->family(source.family), key, &bytes,
                            &has_value)) {
    // It has no way to report an error.
    if (!rig.disk.struck()) source.comparison(rig).answer("KeyMayExist", key, {});
  } else if (has_value) {
    source.comparison(rig).answer("KeyMayExist", key, answer_of({}, bytes));
  }
  return "ok";
}

std::string get_key(Rig& rig, const Event& event) {
  const Source source = source_of(rig, event);
  if (!source.objection.empty()) return refused(source.objection);
  const std::string& key = event.arguments[0];
  Family* const family = rig.primary->family(source.family);
  const std::string_view how = event.option("how", "get");
  std::string_view call = "Get";
  Answer found;
  if (source.transaction != nullptr) {
    rig.script.line("{}.get({});", source.as_code(rig), key);
    std::string bytes;
    const Status status = source.transaction->Get(source.options, family, key, &bytes);
    found = answer_of(status, bytes);
  } else if (how == "get" || rig.config.writes_before_commit() || rig.config.has_timestamps() ||
             (how == "operands" && rig.config.has_columns())) {
    rig.script.line("{}.get({});", source.as_code(rig), key);
    found = get(rig.db(), family, source.options, key);
  } else if (how == "operands") {
    if (rig.config.is("merge_operator", "none")) return refused("there is no merge operator");
    call = "GetMergeOperands";
    rig.script.line("{}.operands({});", source.as_code(rig), key);
    found = get_operands(rig.db(), family, source.options, key);
  } else {
    return ask_if_key_may_exist(rig, source, key);
  }
  source.comparison(rig).answer(call, key, found);
  if (!found.status.ok()) return "error";
  if (found.value) rig.recorder.note(key + "=" + *found.value);
  return found.value.value_or("not found");
}

std::string reply_with_rows(Rig& rig, const Listing& found) {
  if (rig.recorder.narrating()) {
    for (const auto& row : found.rows)
      rig.recorder.note(fmt::format("{}={}", row.first, row.second));
  }
  return found.status.ok() ? fmt::format("{} rows", found.rows.size()) : "error";
}

// One for each family, or none if one of them cannot be read so.
std::vector<Source> all_sources(const Rig& rig, Event event) {
  std::vector<Source> sources;
  event.options.erase("transaction");
  for (const auto& family : rig.primary->families()) {
    event.options["family"] = family.first;
    if (!sources.emplace_back(source_of(rig, event)).objection.empty()) return {};
  }
  return sources;
}

std::string get_keys_everywhere(Rig& rig, const Event& event) {
  const std::vector<Source> sources = all_sources(rig, event);
  if (sources.empty()) return refused("not every family can be read so");
  std::vector<Family*> families;
  Names keys;
  std::vector<Code> readers;
  for (const Source& source : sources) {
    readers.push_back(source.as_code(rig));
    families.insert(families.end(), event.arguments.size(), rig.primary->family(source.family));
    keys.insert(keys.end(), event.arguments.begin(), event.arguments.end());
  }
  rig.script.line("multi_get_everywhere({}, std::vector<string>{});", readers, event.arguments);
  const std::vector<Answer> answers =
      multi_get(rig.config, rig.db(), families, sources[0].options, keys);
  for (std::size_t index = 0; index < answers.size(); ++index) {
    sources[index / event.arguments.size()].comparison(rig).answer("MultiGet", keys[index],
                                                                   answers[index]);
  }
  return "ok";
}

std::string scan_everywhere(Rig& rig, const Event& event) {
  const std::vector<Source> sources = all_sources(rig, event);
  if (sources.empty()) return refused("not every family can be read so");
  std::vector<Family*> families;
  std::vector<Code> readers;
  for (const Source& source : sources) {
    readers.push_back(source.as_code(rig));
    families.push_back(rig.primary->family(source.family));
  }
  rig.script.line("scan_everywhere({});", readers);
  std::vector<rocksdb::Iterator*> made;
  const Status status = rig.db().NewIterators(sources[0].options, families, &made);
  const std::vector<std::unique_ptr<rocksdb::Iterator>> iterators(made.begin(), made.end());
  for (std::size_t index = 0; index < iterators.size(); ++index) {
    sources[index].comparison(rig).listing("a forward scan",
                                           scan(*iterators[index], Direction::forward));
  }
  return rig.judge("NewIterators", status).reply;
}

std::string get_keys(Rig& rig, const Event& event) {
  if (is_set(event, "all")) return get_keys_everywhere(rig, event);
  const Source source = source_of(rig, event);
  if (!source.objection.empty()) return refused(source.objection);
  rig.script.line("{}.multi_get(std::vector<string>{});", source.as_code(rig), event.arguments);
  Family* const family = rig.primary->family(source.family);
  const std::vector<Answer> answers =
      source.transaction != nullptr
          ? multi_get(*source.transaction, family, source.options, event.arguments)
          : multi_get(rig.config, rig.db(), family, source.options, event.arguments);
  Listing found;
  for (std::size_t index = 0; index < answers.size(); ++index) {
    source.comparison(rig).answer("MultiGet", event.arguments[index], answers[index]);
    if (!answers[index].status.ok()) found.status = answers[index].status;
    if (answers[index].value) found.rows.put(event.arguments[index], *answers[index].value);
  }
  return reply_with_rows(rig, found);
}

std::string scan_family(Rig& rig, const Event& event) {
  if (is_set(event, "all")) return scan_everywhere(rig, event);
  Source source = source_of(rig, event);
  if (!source.objection.empty()) return refused(source.objection);
  const Bounds bounds(event);
  if (bounds.backwards()) return refused("the range is backwards");
  source.rows = model::between(source.rows, event.option("from"), event.option("to"));
  source.options.iterate_lower_bound = bounds.from();
  source.options.iterate_upper_bound = bounds.to();
  Family* const family = rig.primary->family(source.family);
  const bool backward = is_set(event, "backward");
  rig.script.line("{}.scan(/*backward=*/{}, /*zigzag=*/{}, {}, {});", source.as_code(rig), backward,
                  is_set(event, "zigzag"), bounds.from(), bounds.to());
  const std::unique_ptr<rocksdb::Iterator> iterator(
      source.transaction != nullptr ? source.transaction->GetIterator(source.options, family)
                                    : rig.db().NewIterator(source.options, family));
  const Listing found = (is_set(event, "zigzag") ? zigzag : scan)(
      *iterator, backward ? Direction::backward : Direction::forward);
  // Before 8.8, a transaction's iterator says so when it meets a merge of its own.
  if (source.transaction != nullptr && found.status.IsNotSupported()) {
    rig.script.drop_last_line();
    return refused("a merge");
  }
  source.comparison(rig).listing(backward ? "a backward scan" : "a forward scan", found);
  return reply_with_rows(rig, found);
}

std::string scan_prefix(Rig& rig, const Event& event) {
  Source source = source_of(rig, event);
  if (!source.objection.empty()) return refused(source.objection);
  Family* const family = rig.primary->family(source.family);
  const auto extractor = rig.db().GetOptions(family).prefix_extractor;
  if (extractor == nullptr) return refused("there is no prefix extractor");
  const std::string& start = event.arguments[0];
  if (!extractor->InDomain(start)) return refused("the key is shorter than a prefix");
  const bool backward = is_set(event, "backward");
  for (const auto& [key, value] : std::exchange(source.rows, {})) {
    if (extractor->InDomain(key) && extractor->Transform(key) == extractor->Transform(start) &&
        (backward ? key <= start : key >= start)) {
      source.rows.put(key, value);
    }
  }
  rig.script.line("{}.scan_prefix({}, /*backward=*/{});", source.as_code(rig), start, backward);
  source.options.total_order_seek = false;
  source.options.prefix_same_as_start = true;
  const std::unique_ptr<rocksdb::Iterator> iterator(rig.db().NewIterator(source.options, family));
  backward ? iterator->SeekForPrev(start) : iterator->Seek(start);
  const Listing found = scan_on(*iterator, backward ? Direction::backward : Direction::forward);
  source.comparison(rig).listing("a prefix scan", found);
  return reply_with_rows(rig, found);
}

std::string verify_files(Rig& rig, const Event&) {
  rig.script.call("db->VerifyChecksum()");
  Status status = rig.db().VerifyChecksum();
  if (status.ok() && rig.config.is("file_checksums", "true")) {
    rig.script.call("db->VerifyFileChecksums(ReadOptions())");
    status = rig.db().VerifyFileChecksums({});
  }
  return rig.judge("VerifyChecksum", status).reply;
}

}  // namespace

Source source_of(const Rig& rig, const Event& event) {
  Source source{.family = family_of(event)};
  model::Store store = rig.latest();
  if (const std::string_view name = event.option("snapshot"); !name.empty()) {
    const auto held = rig.snapshots.find(name);
    if (held == rig.snapshots.end()) return {"no such snapshot"};
    store = held->second.store;
    source.where = "at snapshot " + held->first;
    source.unspecified_ranges = held->second.unspecified_ranges;
    source.point = held->second.point;
  }
  source.options = rig.primary->reading(source.point);
  if (const std::string_view name = event.option("transaction"); !name.empty()) {
    const auto held = rig.transactions.find(name);
    if (held == rig.transactions.end() || held->second.prepared)
      return {"no such open transaction"};
    if (source.options.snapshot != nullptr) return {"a snapshot or a transaction, not both"};
    store.apply(held->second.writes);
    source.where = "in transaction " + held->first;
    source.transaction = held->second.handle.get();
  }
  if (!store.families.contains(source.family)) return {"the family is newer than the snapshot"};
  source.rows = std::move(store.families[source.family]);
  return source;
}

std::vector<Operation> read_operations() {
  const Field snapshot = name_field("snapshot");
  const Field transaction = name_field("transaction");
  const Field during = during_any_job();
  using enum EventSpec::Role;
  return {
      {{"snapshot", {name_field("new-snapshot")}, {during}, request, "take a snapshot"},
       take_snapshot,
       {6, Feature::snapshots}},
      {{"release", {snapshot}, {during}, request, "release a snapshot"},
       release_snapshot,
       {3, Feature::snapshots}},
      {{"get",
        {key_field("key")},
        {family_field(), snapshot, transaction,
         choice_field("how", {"get", "operands", "may-exist"}), during},
        check,
        "Get, GetMergeOperands or KeyMayExist"},
       get_key,
       {6, Feature::reads}},
      {{"multi-get",
        {key_field("key", Field::Count::many)},
        {family_field(), snapshot, transaction, flag("all"), during},
        check,
        "MultiGet, of keys in any order and with repeats; with `all`, in every family at once"},
       get_keys,
       {3, Feature::reads}},
      {{"scan",
        {},
        {family_field(), snapshot, transaction, key_field("from"), key_field("to"),
         flag("backward"), flag("zigzag"), flag("all"), during},
        check,
        "read a family; `zigzag` turns round at each row, and `all` reads every family at once"},
       scan_family,
       {3, Feature::reads}},
      {{"scan-prefix",
        {key_field("key")},
        {family_field(), snapshot, flag("backward")},
        check,
        "read from a key to the end of its prefix"},
       scan_prefix,
       {3, Feature::reads}},
      {{"verify", {}, {during}, check, "VerifyChecksum and VerifyFileChecksums"},
       verify_files,
       {1, Feature::reads}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
