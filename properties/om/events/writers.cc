// Requests that write blocks: whole keys, keys held open, and their recovery.
#include "properties/om/events/client.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {
namespace {

std::string run_allocate(Rig& rig, const Event& event) {
  Client client(rig, event);
  WriterHandle writer = handle_named(rig.clients.writers, event.arguments[0]);
  if (client.allocate(writer, client.blocks())) {
    rig.clients.writers[event.arguments[0]] = std::move(writer);
  }
  return client.finish();
}

std::string run_commit(Rig& rig, const Event& event) {
  Client client(rig, event);
  client.commit(handle_named(rig.clients.writers, event.arguments[0]), event.word == "hsync");
  return client.finish();
}

void vary_blocks(Drawer& draw, Event& event) {
  if (draw.choices.one_in(4)) event.options["blocks"] = draw.choices.one_of({"2", "2", "3", "0"});
}

// A revoked writer is still open as far as its client knows.
std::optional<std::string> writer_name(Drawer& draw) {
  if (draw.careless()) return draw.choices.one_of({"w1", "w2", "w3"});
  std::vector<std::string_view> open;
  for (const auto& [name, handle] : draw.rig.clients.writers) {
    const auto found = draw.rig.model.writers.find(handle.id);
    if (found != draw.rig.model.writers.end() &&
        (!found->second.revoked || draw.choices.one_in(3))) {
      open.push_back(name);
    }
  }
  return open.empty() ? std::nullopt : std::optional(std::string(draw.choices.pick(open)));
}

Event draw_put(Drawer& draw) {
  Event event{"put", {draw.path(draw.careless() && draw.choices.one_in(4) ? "" : draw.any_key())}};
  vary_blocks(draw, event);
  if (draw.choices.one_in(4)) event.options["spare"] = "1";
  return event;
}

Event draw_open(Drawer& draw) {
  if (draw.rig.model.writers.size() >= kMostUnfinished)
    return draw.drain_store().value_or(Event{"settle"});
  const std::string writer = draw.choices.one_of({"w1", "w2"});
  // On a key of its own a writer lives long enough to see snapshots and upgrades go by.
  Event event{"open",
              {draw.path(draw.choices.one_in(2) ? draw.any_key() : "log-" + writer), writer}};
  vary_blocks(draw, event);
  return event;
}

Event draw_allocate(Drawer& draw) {
  const std::optional<std::string> writer = writer_name(draw);
  return writer ? Event{"allocate", {*writer}} : draw.event("open");
}

Event draw_hsync(Drawer& draw) {
  const std::optional<std::string> writer = writer_name(draw);
  if (!writer) return draw.event("open");
  Event event{"hsync", {*writer}};
  if (draw.choices.one_in(5)) event.options["spare"] = "1";
  return event;
}

Event draw_close(Drawer& draw) {
  Event event = draw.event("hsync");
  if (event.word == "hsync") event.word = "close";
  return event;
}

Event draw_recover_lease(Drawer& draw) {
  std::vector<std::string_view> leased;
  for (const auto& [key, entry] : draw.bucket->tree.entries) {
    if (entry.writer && draw.bucket->tree.has_directories) leased.push_back(key);
  }
  const bool aimless = draw.careless();
  if (leased.empty() && !aimless) return draw.event("hsync");
  const std::string key = aimless ? draw.any_key() : std::string(draw.choices.pick(leased));
  const std::optional<model::WriterId> holder = draw.rig.model.lease_holder(draw.bucket_name, key);
  const bool begun =
      holder && draw.rig.model.writers.at(*holder).lease == model::Lease::under_recovery;
  if (draw.choices.below(8) < (begun ? 7U : 1U))
    return {"recover-close", {draw.path(key)}, {{"blocks", draw.choices.one_of({"0", "1"})}}};
  return {"recover-lease", {draw.path(key)}, {{"force", draw.choices.one_of({"on", "off"})}}};
}

}  // namespace

std::string run_put(Rig& rig, const Event& event) {
  Client client(rig, event);
  WriterHandle writer;
  const bool opened = event.word == "put" ? client.open_key(writer, client.blocks() * kBlockBytes)
                                          : client.open_part(writer);
  if (opened && client.allocate(writer, client.blocks() + client.spare())) {
    client.commit(writer, false);
  }
  return client.finish();
}

std::string run_open(Rig& rig, const Event& event) {
  Client client(rig, event);
  WriterHandle writer;
  if (event.word == "open" ? client.open_key(writer, 0) : client.open_part(writer)) {
    client.allocate(writer, client.blocks());
    rig.clients.writers[event.arguments.back()] = std::move(writer);
  }
  return client.finish();
}

std::vector<Operation> writer_operations() {
  constexpr auto kRequest = EventSpec::Role::request;
  const Field key = path_field("B/KEY");
  const Field writer = name_field("W");
  const Field blocks = number_field("blocks", 0, kMostBlocks);
  const Field spare = number_field("spare", 0, kMostBlocks);
  const Field bytes = number_field("bytes", 0, kMostBytes);
  return {
      {{"put",
        {key},
        {blocks, spare},
        kRequest,
        "open, allocate `blocks` (1) and `spare` unused ones (0), and commit"},
       run_put,
       {40, {}, kit::kVital},
       draw_put,
       [](const Event& made) { return Event{"delete", made.arguments}; }},
      {{"open", {key, writer}, {blocks}, kRequest, "open a key as writer W, with `blocks` (1)"},
       run_open,
       {8, Topic::writers},
       draw_open,
       [](const Event& made) { return Event{"close", {made.arguments[1]}}; }},
      {{"allocate",
        {writer},
        {number_field("blocks", 1, kMostBlocks)},
        kRequest,
        "give a writer more blocks (1)"},
       run_allocate,
       {30, Topic::writers},
       draw_allocate},
      {{"hsync",
        {writer},
        {spare},
        kRequest,
        "publish all but the last `spare` blocks, and stay open"},
       run_commit,
       {90, Topic::writers},
       draw_hsync},
      {{"close",
        {writer},
        {spare, bytes},
        kRequest,
        "commit all but the last `spare` blocks; `bytes` is a part's size"},
       run_commit,
       {12, Topic::writers},
       draw_close},
      {{"recover-lease",
        {key},
        {choice_field("force", {"off", "on"})},
        kRequest,
        "shut out the writer of an hsynced file; `force` even one that is active"},
       run_one<&Client::recover_lease>,
       {12, Topic::writers},
       draw_recover_lease},
      {{"recover-close",
        {key},
        {blocks},
        kRequest,
        "close an hsynced file for its writer, with up to `blocks` (0) that it had not published"},
       run_one<&Client::commit_recovery>},
  };
}

}  // namespace reclaimsim::om
