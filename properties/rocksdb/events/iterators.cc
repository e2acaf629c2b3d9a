#include <fmt/format.h>

#include "properties/rocksdb/events/reading.h"
#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/target/steady_heap.h"
#include "properties/rocksdb/target/values.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// What a tailing iterator does not support.
bool can_tail(const Rig& rig) {
  return !rig.has_deleted_range && !rig.config.writes_before_commit() &&
         !rig.config.has_timestamps();
}

std::string open_iterator(Rig& rig, const Event& event) {
  if (rig.iterators.contains(event.arguments[0])) return refused("it exists");
  Source source = source_of(rig, event);
  if (!source.objection.empty()) return refused(source.objection);
  if (!source.unspecified_ranges.empty()) return refused("files were dropped under the snapshot");
  const std::string_view lower = event.option("from");
  const std::string_view upper = event.option("to");
  if (!upper.empty() && upper <= lower) return refused("the range is empty");
  const bool is_latest = source.point == ReadPoint();
  source.options.tailing = is_set(event, "tailing");
  if (source.options.tailing && !(is_latest && lower.empty() && can_tail(rig)))
    return refused("such an iterator cannot tail");

  HeldIterator& held = rig.iterators[event.arguments[0]];
  held.family = source.family;
  held.lower_bound = held.lower = lower;
  held.upper_bound = held.upper = upper;
  held.cursor = model::Cursor(model::between(source.rows, lower, upper));
  held.point = source.point;
  held.is_tailing = source.options.tailing;
  // It lets go of versions as it goes, and RocksDB has been known to use them all the same.
  if (held.is_tailing) fill_freed_memory(true);
  held.refreshes = is_latest && !rig.config.writes_before_commit();
  held.event = rig.event;
  if (!lower.empty()) source.options.iterate_lower_bound = &held.lower_bound;
  if (!upper.empty()) source.options.iterate_upper_bound = &held.upper_bound;
  source.options.auto_prefix_mode = is_set(event, "auto-prefix");
  source.options.total_order_seek = !source.options.auto_prefix_mode;
  source.options.pin_data = is_set(event, "pin");
  source.options.readahead_size = event.number("readahead", source.options.readahead_size);
  rig.script.line("open_iterator({}, {}, {}, {}, {});", event.arguments[0],
                  rig.primary->family(held.family), source.options, lower, upper);
  held.handle.reset(rig.db().NewIterator(source.options, rig.primary->family(held.family)));
  return "ok";
}

// False if the move needs a position, and there is none.
bool make_move(Script& script, HeldIterator& held, const Event& event) {
  rocksdb::Iterator& real = *held.handle;
  model::Cursor& cursor = held.cursor;
  const std::string& name = event.arguments[0];
  const std::string_view key = event.argument(1);
  const bool backward = is_set(event, "backward");
  if (event.word == "next" || event.word == "prev") {
    if (!cursor.key()) return false;
    script.line(event.word == "next" ? "iterators[{}]->Next();" : "iterators[{}]->Prev();", name);
    event.word == "next" ? (real.Next(), cursor.next()) : (real.Prev(), cursor.previous());
  } else if (key.empty()) {
    script.line(backward ? "iterators[{}]->SeekToLast();" : "iterators[{}]->SeekToFirst();", name);
    backward ? (real.SeekToLast(), cursor.last()) : (real.SeekToFirst(), cursor.first());
  } else {
    script.line(backward ? "iterators[{}]->SeekForPrev({});" : "iterators[{}]->Seek({});", name,
                key);
    backward ? (real.SeekForPrev(key), cursor.at_or_before(key))
             : (real.Seek(key), cursor.at_or_after(key));
  }
  return true;
}

// A tailing iterator goes only forward. A seek brings it up to date, and until the next one nothing
// says which of the later writes it sees.
bool follow_tail(const Rig& rig, HeldIterator& held, const Event& event) {
  if (!held.refreshes || !can_tail(rig) || event.word == "prev" || is_set(event, "backward"))
    return false;
  model::Rows rows = model::between(rig.latest().families.at(held.family), "", held.upper);
  if (event.word == "next") return rows == held.cursor.rows();
  held.cursor = model::Cursor(std::move(rows));
  held.event = rig.event;
  return true;
}

std::string move_iterator(Rig& rig, const Event& event) {
  const auto found = rig.iterators.find(event.arguments[0]);
  if (found == rig.iterators.end()) return refused("no such iterator");
  HeldIterator& held = found->second;
  if (held.is_tailing && !follow_tail(rig, held, event)) return refused("it is tailing");
  if (!make_move(rig.script, held, event)) return refused("it stands on no row");

  if (const std::optional<std::string>& at = held.cursor.key()) {
    rig.script.line("expect_at(iterators[{}], {}, {});", found->first, *at,
                    held.cursor.rows().at(*at)->second);
  } else {
    rig.script.line("expect_at(iterators[{}], std::nullopt);", found->first);
  }
  const rocksdb::Iterator& real = *held.handle;
  const Comparison comparison{rig, "read-matches-model", "of iterator " + found->first, held.family,
                              held.cursor.rows()};
  if (!comparison.succeeded(event.word, real.status())) {
    rig.script.line("iterators.erase({});", found->first);
    rig.iterators.erase(found);
    return "error";
  }
  const std::optional<std::string> key =
      real.Valid() ? std::optional(real.key().ToString()) : std::nullopt;
  if (key != held.cursor.key()) {
    const std::string& odd = key && !held.cursor.rows().contains(*key) ? *key
                             : held.cursor.key()                       ? *held.cursor.key()
                                                                       : *key;
    rig.damaged = key_in_words(held.family, odd);
    std::vector<std::string> story = story_of_key(rig, held.family, odd);
    story.push_back(fmt::format("Since {}, the iterator should see {}.",
                                rig.journal.cite(kit::EventNumber{held.event}),
                                in_words(held.cursor.rows())));
    rig.recorder.fail(
        {"read-matches-model",
         fmt::format("{} of iterator {} stops at {}, and should at {}", event.word, found->first,
                     key.value_or("the end"), held.cursor.key().value_or("the end")),
         story});
  }
  if (!key) return "end";
  const std::string value = label_of(real.value().ToStringView());
  comparison.answer(event.word, *key, {{}, value});
  rig.recorder.note(*key + "=" + value);
  return *key;
}

std::string refresh_iterator(Rig& rig, const Event& event) {
  const auto found = rig.iterators.find(event.arguments[0]);
  if (found == rig.iterators.end()) return refused("no such iterator");
  HeldIterator& held = found->second;
  if (!held.refreshes || held.is_tailing) return refused("it cannot be refreshed");
  held.cursor =
      model::Cursor(model::between(rig.latest().families.at(held.family), held.lower, held.upper));
  held.event = rig.event;
  rig.script.call("iterators[{}]->Refresh()", found->first);
  return rig.judge("Refresh", held.handle->Refresh()).reply;
}

std::string close_iterator(Rig& rig, const Event& event) {
  if (rig.iterators.contains(event.arguments[0]))
    rig.script.line("iterators.erase({});", event.arguments[0]);
  return rig.iterators.erase(event.arguments[0]) > 0 ? "ok" : refused("no such iterator");
}

}  // namespace

std::vector<Operation> iterator_operations() {
  const Field iterator = name_field("iterator");
  const Field during = during_any_job();
  using enum EventSpec::Role;
  return {
      {{"iterator",
        {name_field("new-iterator")},
        {family_field(), name_field("snapshot"), key_field("from"), key_field("to"),
         flag("auto-prefix"), flag("pin"), flag("tailing"), number_field("readahead", 0, 100'000),
         during},
        request,
        "open an iterator, with bounds from `from` up to, but without, `to`"},
       open_iterator,
       {4, Feature::iterators}},
      {{"seek",
        {iterator, key_field("key", Field::Count::optional)},
        {flag("backward")},
        check,
        "Seek or SeekForPrev; without a key, SeekToFirst or SeekToLast"},
       move_iterator,
       {10, Feature::iterators}},
      {{"next", {iterator}, {}, check, "step forward"}, move_iterator, {8, Feature::iterators}},
      {{"prev", {iterator}, {}, check, "step back"}, move_iterator, {8, Feature::iterators}},
      {{"refresh", {iterator}, {during}, request, "bring an iterator to the latest state"},
       refresh_iterator,
       {3, Feature::iterators}},
      {{"close", {iterator}, {during}, request, "close an iterator"},
       close_iterator,
       {1, Feature::iterators}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
