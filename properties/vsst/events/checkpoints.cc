// A checkpoint that other events overtake. It must show the store at one moment of that time.
#include <fmt/core.h>

#include <utility>

#include "properties/vsst/checks/read_matches_model.h"
#include "properties/vsst/events/operation.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

constexpr std::size_t kMostMoments = 64;

std::string shown_contents(const model::Contents& contents) {
  constexpr std::size_t kMostRows = 8;
  if (contents.size() > kMostRows) return fmt::format("{} keys", contents.size());
  std::vector<std::string> rows;
  for (const auto& row : contents) rows.push_back(shown_row(row));
  return rows.empty() ? "no key" : listed(rows);
}

std::string apply_prepare_checkpoint(Rig& rig, const Event& event) {
  const Reader reader{Reader::Kind::checkpoint, event.arguments[0]};
  if (rig.model.checkpoint_under_way) return "refused: one is under way";
  if (find_source(rig, reader)) return kNameTaken;
  const std::string name = shown_reader(reader);
  if (!rig.succeeded(rig.target->prepare_checkpoint(reader.name), "taking " + name)) {
    rig.unfinished_checkpoints.insert(reader.name);
    return kInterrupted;
  }
  rig.model.checkpoint_under_way = {reader.name, {rig.model.live}};
  rig.history.record("begins " + name, {.reader = name});
  return "prepared";
}

Event draw_prepare_checkpoint(Drawer& draw) {
  return {"prepare-checkpoint", {draw.choices.one_of({"c1", "c2"})}};
}

}  // namespace

std::vector<Operation> checkpoint_operations() {
  return {{{"prepare-checkpoint",
            {name_field("checkpoint")},
            {},
            EventSpec::Role::request,
            "begin a checkpoint, for `step checkpoint` to end"},
           apply_prepare_checkpoint,
           {1},
           draw_prepare_checkpoint,
           {"prepare", "checkpoint"},
           unprepared}};
}

std::string finish_checkpoint(Rig& rig) {
  if (!rig.model.checkpoint_under_way) return "idle";
  if (!rig.succeeded(rig.target->step(Service::checkpoint).result, "finishing a checkpoint")) {
    return kInterrupted;
  }
  const auto [name, moments] =
      std::exchange(rig.model.checkpoint_under_way, {}).value_or(model::CheckpointUnderWay());
  const Reader reader{Reader::Kind::checkpoint, name};
  const auto [read, scan] = rig.target->scan(reader, {});
  if (!rig.succeeded(read, "a read of " + shown_reader(reader))) return kInterrupted;
  const model::Contents found(scan.forward.begin(), scan.forward.end());
  const model::Contents& moment = nearest(moments, found);
  rig.model.checkpoints[name] = {moment};
  if (moments.size() > 1) rig.recorder.probe("checkpoint-overtaken");
  if (moment == found) return "ok";
  std::vector<std::string> story = rig.history.about({{}, model::Range(), shown_reader(reader)});
  story.push_back(fmt::format("It holds {}. The nearest moment had {}.", shown_contents(found),
                              shown_contents(moment)));
  rig.recorder.fail({"read-matches-model",
                     shown_reader(reader) + " shows no one moment of the time that it took",
                     std::move(story)});
  return "ok";
}

void finish_checkpoint_if_overdue(Rig& rig) {
  const auto& under_way = rig.model.checkpoint_under_way;
  if (under_way && under_way->moments.size() > kMostMoments && !rig.interrupted()) {
    finish_checkpoint(rig);
  }
}

}  // namespace reclaimsim::vsst
