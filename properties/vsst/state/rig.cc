#include "properties/vsst/state/rig.h"

#include <fmt/core.h>

#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

Rig::Audit audit_named(std::string_view name) {
  if (name == "full") return Rig::Audit::full;
  return name == "scans" ? Rig::Audit::scans : Rig::Audit::off;
}

std::string shown_mutation(const model::Mutation& part) {
  if (part.end) return "clears " + shown_span(part.keys());
  if (!part.value) return "deletes " + shown_key(part.key);
  return fmt::format("sets {} to {}", shown_key(part.key), shown_value(part.value));
}

void keep_track(Rig& rig, model::Change change, Durability::Kind kind, std::string_view prefix) {
  for (const model::Mutation& part : change) {
    if (part.value) rig.keys_written.insert(part.key);
    if (!rig.recorder.narrating()) continue;
    rig.history.record(std::string(prefix) + shown_mutation(part), {.keys = part.keys()});
  }
  rig.durability.add(std::move(change), kind);
}

}  // namespace

Rig::Rig(const Setup& setup, Recorder& reports_to, std::unique_ptr<Target> under_test)
    : recorder(reports_to),
      target(std::move(under_test)),
      audit(audit_named(setup.text("audit"))),
      settle_steps(setup.number("settle-steps")),
      levels(target->can(kCompactsByLevel) ? setup.number("levels") : 1),
      plain_snapshots(setup.text("snapshots") == "plain"),
      history(recorder) {}

bool Rig::succeeded(const Result& result, std::string_view call, std::string_view property) {
  follow_ingestions(result);
  const bool ok = result.error.empty() && !result.refused;
  if (!ok && !halted()) {
    recorder.fail({std::string(property),
                   fmt::format("{} fails on a healthy disk: {}", call,
                               result.refused ? "it is refused" : result.error),
                   history.about({.keys = model::Range()})});
  }
  return ok && target->halt() != Halt::dead;
}

void Rig::follow_ingestions(const Result& result) {
  for (std::size_t count = 0; count < result.applied + result.unsure; ++count) {
    model::Change change = std::move(model.prepared.at(0).change);
    model.prepared.pop_front();
    if (count < result.applied) {
      apply(std::move(change), Durability::Kind::ingested);
    } else {
      maybe_apply(std::move(change), Durability::Kind::maybe_ingested);
    }
  }
}

void Rig::apply(model::Change change, Durability::Kind kind) {
  model::apply_change(change, model.live);
  if (model.checkpoint_under_way) model.checkpoint_under_way->moments.push_back(model.live);
  if (kind == Durability::Kind::ingested) {
    unaudited.push_back(change.front().keys());
    unaudited.push_back(change.back().keys());
  }
  keep_track(*this, std::move(change), kind, "");
}

void Rig::maybe_apply(model::Change change, Durability::Kind kind) {
  request_interrupted = true;
  keep_track(*this, std::move(change), kind, "is interrupted as it ");
}

}  // namespace reclaimsim::vsst
