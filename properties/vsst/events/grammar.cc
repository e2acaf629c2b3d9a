#include "properties/vsst/events/grammar.h"

#include "properties/vsst/target/tree.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::vsst {

std::vector<EventSpec> event_specs() {
  using Role = EventSpec::Role;
  const Field key = name_field("key");
  const Field keys = name_field("key", Field::Count::many);
  const Field from = name_field("from");
  const Field to = name_field("to");
  const Field snapshot = name_field("snapshot");
  const Field iterator = name_field("iterator");
  const Field checkpoint = name_field("checkpoint");
  const Field batch = name_field("batch");
  const Field sync = choice_field("sync", {"yes", "no"});
  const Field bytes = number_field("bytes", 0, 1 << 20);
  const Field level = number_field("level", 0, kMostLevels - 1);
  const std::vector<Field> ingest_options = {choice_field("as", {"puts", "deletes", "replacement"}),
                                             number_field("files", 1, 100), bytes,
                                             name_field("excise-from"), name_field("excise-to")};
  std::vector<EventSpec> specs = harsh_fault_events();
  const auto add = [&](const char* word, const std::vector<Field>& arguments,
                       const std::vector<Field>& options, const char* help,
                       Role role = Role::request) {
    specs.push_back({word, arguments, options, role, help});
  };
  add("put", {key}, {bytes, batch, sync}, "write a fresh value, padded to `bytes`");
  add("delete", {key}, {batch, sync}, "delete a key");
  add("delete-range", {from, to}, {batch, sync}, "delete from `from` up to, but without, `to`");
  add("commit", {batch}, {sync}, "write all that was added to a batch, atomically");
  add("ingest", {keys}, ingest_options, "build SST files of these keys, and ingest them");
  add("excise", {from, to}, {}, "cut a span out of every table");
  add("prepare-ingest", {keys}, ingest_options, "queue an ingest, for `step ingest` to apply");
  add("prepare-excise", {from, to}, {}, "queue an excise, for `step ingest` to apply");
  add("get", {key}, {snapshot}, "read a key");
  add("scan", {}, {from, to, snapshot, checkpoint}, "read a range, forward and backward");
  add("snapshot", {snapshot}, {from, to}, "take a snapshot, of all keys or of a range");
  add("delete-snapshot", {snapshot}, {}, "release a snapshot");
  add("checkpoint", {checkpoint}, {from, to}, "make a copy of the store that outlasts restarts");
  add("prepare-checkpoint", {checkpoint}, {}, "begin a checkpoint, for `step checkpoint` to end");
  add("delete-checkpoint", {checkpoint}, {}, "remove a checkpoint");
  add("iterator", {iterator}, {from, to, snapshot}, "open an iterator, which pins a version");
  add("bounds", {iterator}, {from, to}, "give an iterator new bounds, and no position");
  add("move", {iterator, choice_field("where", {"first", "last", "next", "prev"})}, {},
      "move an iterator");
  add("seek", {iterator, key}, {choice_field("direction", {"forward", "backward"})},
      "go to the first key at or after `key`; backward, to the last one before it");
  add("close", {iterator}, {}, "close an iterator");
  add("flush", {}, {}, "write the memtable to level 0", Role::background);
  add("step", {choice_field("service", {"compaction", "ingest", "cleanup", "flush", "checkpoint"})},
      {},
      "one step of a compaction, a flush or a checkpoint, one queued ingest or excise, or one file "
      "deletion",
      Role::background);
  add("start-compaction", {level}, {from, to}, "pick a level's tables, for `step compaction`",
      Role::background);
  add("compact", {}, {level, from, to}, "compact a level; with none, flush and compact them all",
      Role::background);
  add("reopen", {}, {}, "close the store and open it again", Role::fault);
  add("expect",
      {choice_field("what", {"tables", "virtual", "files", "zombies"}),
       number_field("count", 0, 1'000'000)},
      {level}, "count tables or virtual tables, in a level or in all; or SST files; or zombies",
      Role::check);
  return specs;
}

std::vector<Event> stand_ins(const Event& event) {
  constexpr std::string_view kPrepare = "prepare-";
  if (event.word.starts_with(kPrepare)) {
    return {{event.word.substr(kPrepare.size()), event.arguments, event.options}};
  }
  if (event.word == "put" && !event.options.contains("batch") && !event.options.contains("sync")) {
    return {{"ingest", event.arguments, event.options}};
  }
  if (event.word == "crash" || event.word == "fault") return {{"reopen"}};
  if (event.word == "start-compaction") {
    Event whole{"compact", {}, event.options};
    whole.options["level"] = event.arguments[0];
    return {whole, {"compact"}};
  }
  if (event.word == "step" || event.word == "flush") return {{"settle"}, {"compact"}};
  return {};
}

}  // namespace reclaimsim::vsst
