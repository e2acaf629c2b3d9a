// Events that read, and that open and close readers.
#include <fmt/core.h>

#include "properties/vsst/checks/read_matches_model.h"
#include "properties/vsst/events/operation.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

constexpr const char* kFailed = "failed";

Reader reader_in(const Event& event) {
  if (event.options.contains("checkpoint")) {
    return {Reader::Kind::checkpoint, std::string(event.option("checkpoint"))};
  }
  if (!event.options.contains("snapshot")) return {};
  return {Reader::Kind::snapshot, std::string(event.option("snapshot"))};
}

Reader reader_named_by(const Event& event) {
  if (event.word.ends_with("snapshot")) return {Reader::Kind::snapshot, event.arguments[0]};
  if (event.word.ends_with("checkpoint")) return {Reader::Kind::checkpoint, event.arguments[0]};
  return {Reader::Kind::iterator, event.arguments[0]};
}

std::string no_such(const Reader& reader) {
  const std::string shown = shown_reader(reader);
  return "refused: no such " + shown.substr(0, shown.find(' '));
}

std::map<std::string, model::Copy>& copies_like(Rig& rig, const Reader& reader) {
  return reader.kind == Reader::Kind::snapshot ? rig.model.snapshots : rig.model.checkpoints;
}

model::Move move_in(const Event& event) {
  const std::string& argument = event.arguments[1];
  if (event.word == "seek") {
    return {event.option("direction") == "backward" ? model::Move::To::before
                                                    : model::Move::To::at_or_after,
            argument};
  }
  if (argument == "first") return {model::Move::To::first};
  if (argument == "last") return {model::Move::To::last};
  return {argument == "next" ? model::Move::To::next : model::Move::To::prev};
}

void note_row(Rig& rig, const model::Row& row) {
  if (!rig.recorder.narrating()) return;
  rig.recorder.note(fmt::format("{}, {} bytes", shown_row(row), row.second.size()));
}

std::string apply_get(Rig& rig, const Event& event) {
  const std::string& key = event.arguments[0];
  const std::optional<Source> source = find_source(rig, reader_in(event));
  if (!source) return no_such(reader_in(event));
  if (!source->span.holds(key)) return "refused: outside the snapshot's range";
  const auto values = check_gets(rig, *source, {key});
  if (!values) return kFailed;
  const std::optional<std::string>& value = values->front();
  if (value) note_row(rig, {key, *value});
  return shown_value(value);
}

std::string apply_scan(Rig& rig, const Event& event) {
  const std::optional<Source> source = find_source(rig, reader_in(event));
  if (!source) return no_such(reader_in(event));
  const auto rows = check_scan(rig, *source, range_in(event));
  if (!rows) return kFailed;
  for (const model::Row& row : *rows) note_row(rig, row);
  return fmt::format("{} key{}", rows->size(), rows->size() == 1 ? "" : "s");
}

std::string apply_take(Rig& rig, const Event& event) {
  const Reader reader = reader_named_by(event);
  const model::Range span = range_in(event);
  if (find_source(rig, reader)) return kNameTaken;
  const auto& under_way = rig.model.checkpoint_under_way;
  if (reader.kind == Reader::Kind::checkpoint && under_way && under_way->name == reader.name) {
    return kNameTaken;
  }
  if (span.empty()) return kEmptyRange;
  if (reader.kind == Reader::Kind::snapshot && rig.plain_snapshots &&
      std::ranges::any_of(rig.model.prepared, &model::Prepared::excises)) {
    return kPlainSnapshotInTheWay;
  }
  const std::string name = shown_reader(reader);
  if (!rig.succeeded(rig.target->take(reader, span), "taking " + name)) {
    if (reader.kind == Reader::Kind::checkpoint) rig.unfinished_checkpoints.insert(reader.name);
    return kInterrupted;
  }
  copies_like(rig, reader)[reader.name] = {rig.model.live, span};
  rig.history.record("takes " + name, {.reader = name});
  return "ok";
}

std::string apply_release(Rig& rig, const Event& event) {
  const Reader reader = reader_named_by(event);
  const std::optional<Source> source = find_source(rig, reader);
  if (!source) return no_such(reader);
  if (reader.kind == Reader::Kind::checkpoint) check_scan(rig, *source, {});
  if (reader.kind == Reader::Kind::iterator) {
    check_open_iterator(rig, reader.name);
    rig.model.iterators.erase(reader.name);
  } else {
    copies_like(rig, reader).erase(reader.name);
  }
  const bool released =
      rig.succeeded(rig.target->release(reader), "releasing " + shown_reader(reader));
  return released ? "ok" : kInterrupted;
}

std::string apply_iterator(Rig& rig, const Event& event) {
  const Reader reader = reader_named_by(event);
  const std::optional<Source> source = find_source(rig, reader_in(event));
  if (!source) return no_such(reader_in(event));
  if (find_source(rig, reader)) return kNameTaken;
  const model::Range bounds = range_in(event).within(source->span);
  if (!rig.succeeded(rig.target->open_iterator(reader.name, source->reader, bounds),
                     "opening an iterator")) {
    return kFailed;
  }
  rig.model.iterators[reader.name] = {{*source->expected, source->span}, {bounds}};
  const std::string name = shown_reader(reader);
  rig.history.record(fmt::format("opens {} on {}", name, shown_reader(source->reader)),
                     {.reader = name});
  return "ok";
}

std::string apply_bounds(Rig& rig, const Event& event) {
  const Reader reader = reader_named_by(event);
  const std::optional<Source> source = find_source(rig, reader);
  if (!source) return no_such(reader);
  const model::Range bounds = range_in(event).within(source->span);
  if (!rig.succeeded(rig.target->set_bounds(reader.name, bounds), "setting bounds")) return kFailed;
  model::Cursor& cursor = rig.model.iterators.at(reader.name).cursor;
  if (cursor.place == model::Cursor::Place::on_key) rig.recorder.probe("bounds-changed-on-a-key");
  cursor = {bounds};
  const std::string name = shown_reader(reader);
  rig.history.record(fmt::format("bounds {} to {}", name, shown_span(bounds)), {.reader = name});
  return "ok";
}

std::string apply_move(Rig& rig, const Event& event) {
  const Reader reader = reader_named_by(event);
  const std::optional<Source> source = find_source(rig, reader);
  if (!source) return no_such(reader);
  model::Cursor& cursor = rig.model.iterators.at(reader.name).cursor;
  const model::Move move = move_in(event);
  const bool steps = move.to == model::Move::To::next || move.to == model::Move::To::prev;
  // Stores do not say what a step from no position does.
  if (steps && cursor.place == model::Cursor::Place::nowhere) return shown_row({});
  const auto rows = check_moves(rig, *source, reader.name, cursor, {move});
  return rows ? shown_row(rows->front()) : kFailed;
}

Event maybe_at_snapshot(Drawer& draw, Event event) {
  const auto& snapshots = draw.rig.model.snapshots;
  if (!snapshots.empty() && draw.choices.one_in(2)) {
    event.options["snapshot"] = draw.choices.pick(snapshots).first;
  }
  return event;
}

Event draw_get(Drawer& draw) {
  return maybe_at_snapshot(draw, {"get", {draw.habits.keys.draw(draw.choices)}});
}

Event draw_scan(Drawer& draw) {
  Event event = maybe_at_snapshot(draw, draw.with_range({"scan"}, 2));
  const auto& checkpoints = draw.rig.model.checkpoints;
  if (!event.options.contains("snapshot") && !checkpoints.empty() && draw.choices.one_in(4)) {
    event.options["checkpoint"] = draw.choices.pick(checkpoints).first;
  }
  return event;
}

Event draw_snapshot(Drawer& draw) {
  return draw.with_range({"snapshot", {draw.choices.one_of({"s1", "s2", "s3"})}}, 3);
}

Event draw_delete_snapshot(Drawer& draw) {
  return {"delete-snapshot", {draw.held(draw.rig.model.snapshots, "s1")}};
}

Event draw_checkpoint(Drawer& draw) {
  return draw.with_range({"checkpoint", {draw.choices.one_of({"c1", "c2"})}}, 3);
}

Event draw_delete_checkpoint(Drawer& draw) {
  return {"delete-checkpoint", {draw.held(draw.rig.model.checkpoints, "c1")}};
}

Event draw_iterator(Drawer& draw) {
  return maybe_at_snapshot(draw,
                           draw.with_range({"iterator", {draw.choices.one_of({"i1", "i2"})}}, 2));
}

Event on_an_iterator(Drawer& draw, const char* word) {
  return {word, {draw.held(draw.rig.model.iterators, "i1")}};
}

Event draw_move(Drawer& draw) {
  Event event = on_an_iterator(draw, "move");
  const bool placed =
      !draw.is_aimless &&
      draw.rig.model.iterators.at(event.arguments[0]).cursor.place != model::Cursor::Place::nowhere;
  const bool steps = placed != draw.choices.one_in(8);
  event.arguments.emplace_back(steps ? draw.choices.one_of({"next", "prev"})
                                     : draw.choices.one_of({"first", "last"}));
  return event;
}

Event draw_seek(Drawer& draw) {
  Event event = on_an_iterator(draw, "seek");
  event.arguments.push_back(draw.habits.keys.draw(draw.choices));
  if (draw.choices.one_in(2)) event.options["direction"] = "backward";
  return event;
}

}  // namespace

std::vector<Operation> read_operations() {
  using enum EventSpec::Role;
  const Field key = name_field("key");
  const Field snapshot = name_field("snapshot");
  const Field checkpoint = name_field("checkpoint");
  const Field iterator = name_field("iterator");
  const Field where = choice_field("where", {"first", "last", "next", "prev"});
  const Field direction = choice_field("direction", {"forward", "backward"});
  const std::vector<Field> range = range_fields();
  return {
      {{"get", {key}, {snapshot}, request, "read a key"}, apply_get, {5}, draw_get},
      {{"scan",
        {},
        range_fields({snapshot, checkpoint}),
        request,
        "read a range, forward and backward"},
       apply_scan,
       {2},
       draw_scan},
      {{"snapshot", {snapshot}, range, request, "take a snapshot, of all keys or of a range"},
       apply_take,
       {3},
       draw_snapshot,
       {"snapshot"}},
      {{"delete-snapshot", {snapshot}, {}, request, "release a snapshot"},
       apply_release,
       {1},
       draw_delete_snapshot,
       {"snapshot"}},
      {{"checkpoint",
        {checkpoint},
        range,
        request,
        "make a copy of the store that outlasts restarts"},
       apply_take,
       {1},
       draw_checkpoint,
       {"checkpoint"}},
      {{"delete-checkpoint", {checkpoint}, {}, request, "remove a checkpoint"},
       apply_release,
       {1},
       draw_delete_checkpoint,
       {"checkpoint"}},
      {{"iterator",
        {iterator},
        range_fields({snapshot}),
        request,
        "open an iterator, which pins a version"},
       apply_iterator,
       {2},
       draw_iterator,
       {"iterator"}},
      {{"bounds", {iterator}, range, request, "give an iterator new bounds, and no position"},
       apply_bounds,
       {2},
       [](Drawer& draw) { return draw.with_range(on_an_iterator(draw, "bounds"), 1); },
       {"iterator", std::string(kNewBounds)}},
      {{"move", {iterator, where}, {}, request, "move an iterator"},
       apply_move,
       {8},
       draw_move,
       {"iterator"}},
      {{"seek",
        {iterator, key},
        {direction},
        request,
        "go to the first key at or after `key`; backward, to the last one before it"},
       apply_move,
       {4},
       draw_seek,
       {"iterator"}},
      {{"close", {iterator}, {}, request, "close an iterator"},
       apply_release,
       {1},
       [](Drawer& draw) { return on_an_iterator(draw, "close"); },
       {"iterator"}},
  };
}

}  // namespace reclaimsim::vsst
