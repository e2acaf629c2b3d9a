// Events that change what a reader sees: writes, batches, ingestions and excises.
#include "properties/vsst/events/operation.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

// A recovery is compared with a copy of the store for each, so the next write is synced.
constexpr std::size_t kMostUnsynced = 64;

// No two writes have the same value, so a stale one is always told from the right one.
std::string fresh_value(Rig& rig, const Event& event) {
  std::string value = 'v' + std::to_string(++rig.values_written);
  value.resize(std::max<std::size_t>(value.size(), event.number("bytes", 0)), '.');
  return value;
}

// Returns true if the model refuses the change, as the store then must.
bool refused_by_both(Rig& rig, const model::Change& change, const Result& result) {
  if (!model::is_refused(change)) return false;
  rig.follow_ingestions(result);
  if (!result.refused && !rig.halted()) {
    rig.recorder.fail({"read-matches-model", "an empty range should be refused, but got " +
                                                 (result.error.empty() ? "OK" : result.error)});
  }
  return true;
}

std::string write_change(Rig& rig, model::Change change, const Event& event) {
  using Kind = Durability::Kind;
  const bool sync = event.option("sync") != "no" || rig.durability.unsynced() >= kMostUnsynced;
  const Result result = rig.target->write(change, sync);
  if (refused_by_both(rig, change, result)) return kEmptyRange;
  if (!rig.succeeded(result, "the request")) {
    rig.maybe_apply(std::move(change), Kind::buffered);
    return kInterrupted;
  }
  if (result.is_too_large) return "refused: too large";
  rig.apply(std::move(change), rig.target->can(kWritesThrough) ? Kind::written : Kind::buffered);
  if (sync) rig.durability.sync();
  return "ok";
}

std::vector<model::Change> files_of(Rig& rig, const Event& event) {
  const std::set<std::string> distinct(event.arguments.begin(), event.arguments.end());
  const std::vector<std::string> keys(distinct.begin(), distinct.end());
  std::vector<model::Change> files(std::min<std::size_t>(event.number("files", 1), keys.size()));
  const std::string_view as = event.option("as", "puts");
  for (std::size_t file = 0; file < files.size(); ++file) {
    const std::size_t begin = file * keys.size() / files.size();
    const std::size_t end = (file + 1) * keys.size() / files.size();
    if (as == "replacement") files[file].push_back({keys[begin], {}, keys[end - 1] + '\0'});
    for (std::size_t index = begin; index < end; ++index) {
      files[file].push_back({keys[index]});
      if (as != "deletes") files[file].back().value = fresh_value(rig, event);
    }
  }
  return files;
}

Ingestion ingestion_of(Rig& rig, const Event& event) {
  if (event.word.ends_with("excise")) {
    return {{}, model::Range{event.arguments[0], event.arguments[1]}};
  }
  Ingestion ingestion{files_of(rig, event)};
  if (event.options.contains("excise-from") || event.options.contains("excise-to")) {
    ingestion.excise = {std::string(event.option("excise-from")),
                        std::string(event.option("excise-to"))};
  }
  return ingestion;
}

model::Change change_of(const Ingestion& ingestion) {
  model::Change change;
  if (ingestion.excise) change.push_back({ingestion.excise->from, {}, ingestion.excise->to});
  for (const model::Change& file : ingestion.files) {
    change.insert(change.end(), file.begin(), file.end());
  }
  return change;
}

std::string prepare_ingestion(Rig& rig, const Ingestion& ingestion, model::Change change) {
  const Result result = rig.target->prepare(ingestion);
  if (refused_by_both(rig, change, result)) return kEmptyRange;
  if (const auto& span = ingestion.excise) {
    rig.history.record("prepares to excise " + shown_span(*span), {.keys = span});
  }
  rig.model.prepared.push_back({std::move(change), ingestion.excise.has_value()});
  if (!rig.succeeded(result, "preparing")) return kInterrupted;
  return rig.model.prepared.empty() ? "applied at once" : "prepared";
}

std::string apply_write(Rig& rig, const Event& event) {
  model::Mutation mutation{event.arguments[0]};
  if (event.word == "put") mutation.value = fresh_value(rig, event);
  if (event.word == "delete-range") mutation.end = event.arguments[1];
  if (!event.options.contains("batch")) return write_change(rig, {mutation}, event);
  rig.model.batches[std::string(event.option("batch"))].push_back(std::move(mutation));
  return "added";
}

std::string apply_commit(Rig& rig, const Event& event) {
  const auto batch = rig.model.batches.extract(event.arguments[0]);
  if (!batch) return "refused: no such batch";
  std::string reply = write_change(rig, batch.mapped(), event);
  if (rig.halted() && batch.mapped().size() > 1) rig.recorder.probe("batch-interrupted");
  return reply;
}

std::string apply_ingest(Rig& rig, const Event& event) {
  const Ingestion ingestion = ingestion_of(rig, event);
  if (ingestion.excise && rig.plain_snapshots && !rig.model.snapshots.empty()) {
    return kPlainSnapshotInTheWay;
  }
  model::Change change = change_of(ingestion);
  if (event.word.starts_with("prepare-")) return prepare_ingestion(rig, ingestion, change);
  const Result result = rig.target->ingest(ingestion);
  if (refused_by_both(rig, change, result)) return kEmptyRange;
  if (!rig.succeeded(result, "the request")) {
    rig.maybe_apply(std::move(change), Durability::Kind::maybe_ingested);
    return kInterrupted;
  }
  rig.apply(std::move(change), Durability::Kind::ingested);
  return "ok";
}

Event maybe_unsynced(Drawer& draw, Event event) {
  if (draw.choices.one_in(draw.habits.unsynced_odds)) event.options["sync"] = "no";
  return event;
}

Event maybe_batched(Drawer& draw, Event event) {
  if (!draw.choices.one_in(draw.habits.batch_odds)) return maybe_unsynced(draw, std::move(event));
  event.options["batch"] = draw.choices.one_in(4) ? "b2" : "b1";
  return event;
}

Event over_a_span(Drawer& draw, const char* word) {
  const KeySpace::Ends span = draw.habits.keys.draw_span(draw.choices);
  return {word, {span.from, span.to}};
}

Event draw_put(Drawer& draw) {
  return maybe_batched(draw,
                       draw.with_bytes({"put", {draw.habits.keys.draw_for_put(draw.choices)}}));
}

Event draw_delete(Drawer& draw) {
  const model::Contents& live = draw.rig.model.live;
  if (draw.habits.deletes_live_keys && !live.empty()) {
    return maybe_batched(draw, {"delete", {draw.choices.pick(live).first}});
  }
  return maybe_batched(draw, {"delete", {draw.habits.keys.draw(draw.choices)}});
}

Event draw_commit(Drawer& draw) {
  return maybe_unsynced(draw, {"commit", {draw.held(draw.rig.model.batches, "b1")}});
}

Event draw_ingestion(Drawer& draw, const char* word) {
  const KeySpace& keys = draw.habits.keys;
  Choices& choices = draw.choices;
  const KeySpace::Stretch stretch = keys.draw_stretch(choices);
  Event event = draw.with_bytes({word, keys.draw_keys(stretch, choices)});
  if (choices.one_in(4)) event.options["as"] = choices.one_of({"deletes", "replacement"});
  if (choices.one_in(5)) event.options["files"] = choices.one_of({"2", "3"});
  if (!choices.one_in(draw.habits.excise_odds)) return event;
  const auto span = choices.one_in(4) ? keys.draw_span(choices) : keys.ends_of(stretch);
  event.options["excise-from"] = span.from;
  event.options["excise-to"] = span.to;
  return event;
}

std::vector<Event> as_ingestion(const Event& put) {
  if (put.options.contains("batch") || put.options.contains("sync")) return {};
  return {{"ingest", put.arguments, put.options}};
}

}  // namespace

std::vector<Operation> change_operations() {
  using enum EventSpec::Role;
  const Field key = name_field("key");
  const Field keys = name_field("key", Field::Count::many);
  const Field batch = name_field("batch");
  const Field sync = choice_field("sync", {"yes", "no"});
  const Field bytes = number_field("bytes", 0, 1 << 20);
  const std::vector<Field> span = range_fields();
  const std::vector<Field> how = {choice_field("as", {"puts", "deletes", "replacement"}),
                                  number_field("files", 1, 100), bytes, name_field("excise-from"),
                                  name_field("excise-to")};
  return {
      {{"put", {key}, {bytes, batch, sync}, request, "write a fresh value, padded to `bytes`"},
       apply_write,
       {14, {}, kit::kVital},
       draw_put,
       {},
       as_ingestion},
      {{"delete", {key}, {batch, sync}, request, "delete a key"}, apply_write, {3}, draw_delete},
      {{"delete-range",
        span,
        {batch, sync},
        request,
        "delete from `from` up to, but without, `to`"},
       apply_write,
       {2},
       [](Drawer& draw) { return maybe_batched(draw, over_a_span(draw, "delete-range")); },
       {std::string(kRangeDeletes)}},
      {{"commit", {batch}, {sync}, request, "write all that was added to a batch, atomically"},
       apply_commit,
       {4},
       draw_commit,
       {std::string(kBatches)}},
      {{"ingest", {keys}, how, request, "build SST files of these keys, and ingest them"},
       apply_ingest,
       {7},
       [](Drawer& draw) { return draw_ingestion(draw, "ingest"); },
       {"ingest"}},
      {{"excise", span, {}, request, "cut a span out of every table"},
       apply_ingest,
       {2},
       [](Drawer& draw) { return over_a_span(draw, "excise"); },
       {"excise"}},
      {{"prepare-ingest", {keys}, how, request, "queue an ingest, for `step ingest` to apply"},
       apply_ingest,
       {2},
       [](Drawer& draw) { return draw_ingestion(draw, "prepare-ingest"); },
       {"prepare", "ingest"},
       unprepared},
      {{"prepare-excise", span, {}, request, "queue an excise, for `step ingest` to apply"},
       apply_ingest,
       {1},
       [](Drawer& draw) { return over_a_span(draw, "prepare-excise"); },
       {"prepare", "excise"},
       unprepared},
  };
}

}  // namespace reclaimsim::vsst
