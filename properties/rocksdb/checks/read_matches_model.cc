#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string called(std::string_view call, const std::string& where) {
  return where.empty() ? std::string(call) : fmt::format("{} {}", call, where);
}

}  // namespace

bool Comparison::succeeded(std::string_view call, const Status& status) const {
  if (!status.ok() && !rig.disk.struck() && !rig.reads_may_fail && !rig.recorder.failed()) {
    note_files(rig);
    rig.recorder.fail({std::string(property),
                       fmt::format("{} fails: {}", called(call, where), status.ToString()),
                       rig.journal.recent_changes()});
  }
  return status.ok();
}

void Comparison::answer(std::string_view call, const std::string& key, const Answer& found) const {
  if (!succeeded(call, found.status) || rig.recorder.failed()) return;
  const std::optional<std::string> value = model::find(expected, key);
  const auto covers = [&](const model::Write& range) { return range.touches(family, key); };
  if (found.value == value || std::ranges::any_of(unspecified_ranges, covers)) return;
  rig.damaged = key_in_words(family, key);
  rig.recorder.fail(
      {std::string(property),
       fmt::format("{} {}: {} reads as {}, and should be {}{}", called(call, where),
                   harm(found.value, value), rig.damaged, in_words(found.value), in_words(value),
                   rig.disk.struck() || rig.reads_may_fail ? " or an error" : ""),
       story_of_key(rig, family, key)});
}

void Comparison::listing(std::string_view call, const Listing& found) const {
  if (!succeeded(call, found.status)) return;
  if (found.misplaced) {
    rig.damaged = key_in_words(family, *found.misplaced);
    rig.recorder.fail({std::string(property),
                       fmt::format("{} is out of order: {} comes after {}", called(call, where),
                                   rig.damaged, in_words(found.rows)),
                       story_of_key(rig, family, *found.misplaced)});
  }
  if (found.rows == expected) return;
  for (const model::Rows* rows : {&expected, &found.rows}) {
    for (const auto& row : *rows) answer(call, row.first, {{}, model::find(found.rows, row.first)});
  }
}

Code Comparison::as_code(const Instance& instance, const rocksdb::Snapshot* snapshot,
                         const rocksdb::Transaction* transaction) const {
  Script& script = rig.script;
  if (!script) return {};
  Writes undefined;
  std::ranges::copy_if(unspecified_ranges, std::back_inserter(undefined),
                       [&](const model::Write& range) { return range.family == family; });
  const Code rows = script.code("{}, {}, {}", instance, family, expected);
  if (transaction != nullptr)
    return script.code("Expect{{}, nullptr, {}.get()}", rows, transaction);
  if (snapshot == nullptr) return script.code("Expect{{}}", rows);
  if (undefined.empty()) return script.code("Expect{{}, {}}", rows, snapshot);
  return script.code("Expect{{}, {}, nullptr, {}}", rows, snapshot,
                     std::span<const model::Write>(undefined));
}

void Comparison::everything(const Instance& instance, ReadPoint point) const {
  const bool with_operands = rig.config.is("audit", "operands") && rig.config.gives_operands();
  rig.script.line(with_operands ? "{}.by_every_read(true);" : "{}.by_every_read();",
                  as_code(instance, point.snapshot));
  rocksdb::DB& db = instance.db();
  Family* const handle = instance.family(family);
  const rocksdb::ReadOptions options = instance.reading(point);
  const std::vector<std::string> keys(rig.keys.begin(), rig.keys.end());
  for (const std::string& key : keys) {
    answer("Get", key, get(db, handle, options, key));
    if (rig.config.has_columns()) answer("GetEntity", key, get_entity(db, handle, options, key));
    Recorder::progress();
  }
  if (with_operands) {
    for (const std::string& key : keys) {
      answer("GetMergeOperands", key, get_operands(db, handle, options, key));
      Recorder::progress();
    }
  }
  const std::vector<Answer> answers = multi_get(rig.config, db, handle, options, keys);
  Recorder::progress();
  for (std::size_t index = 0; index < keys.size(); ++index) {
    answer("MultiGet", keys[index], answers[index]);
  }
  const std::unique_ptr<rocksdb::Iterator> iterator(db.NewIterator(options, handle));
  const Listing forward = scan(*iterator, Direction::forward);
  listing("a forward scan", forward);
  if (forward.status.ok()) listing("a backward scan", scan(*iterator, Direction::backward));
}

void check_reads(Rig& rig) {
  constexpr std::string_view kProperty = "read-matches-model";
  for (const auto& [family, rows] : rig.latest().families) {
    Comparison{rig, kProperty, "", family, rows}.everything(*rig.primary);
  }
  for (const auto& [name, held] : rig.snapshots) {
    for (const auto& [family, rows] : held.store.families) {
      Comparison{rig, kProperty, "at snapshot " + name, family, rows, held.unspecified_ranges}
          .everything(*rig.primary, held.point);
    }
  }
}

void check_instance(Rig& rig, std::string_view property, const std::string& where,
                    const Instance& instance, const model::Store& expected) {
  if (names_of(instance.families()) != names_of(expected.families)) {
    rig.script.line("read_state({});", instance);
    rig.script.line("expect_one_of({});", std::span(&expected, 1));
    rig.recorder.fail({std::string(property),
                       fmt::format("the column families {} are {}, and should be {}", where,
                                   names_of(instance.families()), names_of(expected.families)),
                       rig.journal.recent_changes()});
    return;
  }
  for (const auto& [family, rows] : expected.families) {
    Comparison{rig, property, where, family, rows}.everything(instance);
  }
}

void check_copy(Rig& rig, std::string_view property, const std::string& what, const Copy& copy,
                Opening::Mode mode) {
  Disk disk(rig.disk);
  disk.disarm();
  rig.script.call("open_copy({}, {}, \"\")", mode, copy.directory);
  Status status;
  const std::unique_ptr<Instance> instance =
      Instance::open(rig.config, disk, {mode, copy.directory}, status);
  if (!instance) {
    rig.recorder.fail({std::string(property), what + " does not open: " + status.ToString(),
                       story_of_directory(rig, disk, copy.directory)});
    return;
  }
  rig.excuse_prepares(*instance);
  check_instance(rig, property, "in " + what, *instance, copy.store);
  if (instance->locking() != nullptr) {
    rig.script.line("read_state(copy);");
    rig.script.line("expect_one_of({});", std::span(&copy.store, 1));
  }
  model::Store found;
  if ((rig.recorder.narrating() || instance->locking() != nullptr) &&
      read_store(*instance, found).ok()) {
    rig.recorder.note(fmt::format("{}, from {}, holds {}", what,
                                  rig.journal.cite(kit::EventNumber{copy.event}), in_words(found)));
    if (found.prepared != copy.store.prepared) {
      rig.recorder.fail({std::string(property),
                         fmt::format("the prepared transactions in {} are {}, and should be {}",
                                     what, found.prepared, copy.store.prepared),
                         story_of_directory(rig, disk, copy.directory)});
    }
  }
  rig.script.line("close_copy();");
}

}  // namespace reclaimsim::rocksdb_subject
