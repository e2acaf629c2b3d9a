// recovers: after any fault the store opens, with every synced write, some prefix of the later ones
// and every ingestion and checkpoint. The request that the fault interrupted is there whole or not
// at all. Whatever the store shows first, it must keep; a black box need do so across a power loss
// only once it has been synced.
#include <fmt/core.h>

#include <utility>

#include "properties/vsst/checks/checks.h"
#include "properties/vsst/checks/read_matches_model.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

void adopt_surviving_state(Rig& rig, Loss loss, const model::Contents& found) {
  const Prefixes<model::Contents> states = rig.durability.prefixes();
  const model::Contents& state = nearest(states.allowed(loss), found);
  if (rig.request_interrupted && states.latest() != rig.model.live) {
    rig.recorder.probe(state == states.latest() ? "interrupted-request-kept"
                                                : "interrupted-request-lost");
  } else if (state != rig.model.live) {
    rig.recorder.probe("unsynced-write-lost");
  }
  if (const std::size_t count = states.allowed(loss).size(); count > 1) {
    rig.history.record(
        fmt::format("may leave any of {} states, by how much of what was interrupted or unsynced "
                    "survives; {} number {}",
                    count, state == found ? "it leaves" : "it leaves none, and comes nearest to",
                    &state - states.allowed(loss).data() + 1),
        {});
  }
  rig.request_interrupted = false;
  rig.model.live = state;
  if (loss == Loss::power || !rig.target->is_black_box()) return rig.durability.reset(state);
  rig.durability.reset_unsynced({states.allowed(Loss::power).data(), &state + 1});
}

// No contents are promised, but a directory that calls itself a store must open.
void check_unfinished_checkpoints(Rig& rig) {
  for (const std::string& name : std::exchange(rig.unfinished_checkpoints, {})) {
    if (rig.interrupted()) return;
    rig.succeeded(rig.target->open_remains(name),
                  "opening what the unfinished checkpoint " + shown_key(name) + " left",
                  "recovers");
  }
}

// Returns false if a further fault struck, and the store must be restarted again.
bool restart_and_check(Rig& rig, Loss& loss) {
  const auto [result, restart] = rig.target->restart();
  rig.follow_ingestions(result);
  if (const auto& under_way = rig.model.checkpoint_under_way)
    rig.unfinished_checkpoints.insert(under_way->name);
  rig.model.restart();
  loss = std::max(loss, restart.loss);
  if (restart.was_struck) rig.recorder.probe("fault-during-recovery");
  if (rig.target->is_black_box()) {
    check_layout(rig, true);  // which takes its notes on what the fault did
    rig.history.record("reopens the store", {});
  } else {
    rig.history.record("reopens the store from its manifest and log", {});
  }
  if (!result.error.empty()) {
    rig.recorder.fail({"recovers", "the store does not open: " + result.error,
                       rig.history.about({.keys = model::Range()})});
    return true;
  }
  check_layout(rig, true);
  if (rig.recorder.failed()) return true;
  const auto [read, scan] = rig.target->scan({}, {});
  if (!rig.succeeded(read, "a read after recovery", "recovers")) return rig.recorder.failed();
  adopt_surviving_state(rig, loss, {scan.forward.begin(), scan.forward.end()});
  check_scan(rig, {{}, &rig.model.live, {}, "recovers"}, {});
  if (loss != Loss::process) check_checkpoints(rig, "recovers");
  check_unfinished_checkpoints(rig);
  return true;
}

}  // namespace

void recover(Rig& rig) {
  // A write that a black box has failed may show all the same.
  if (rig.target->halt() == Halt::cannot_write &&
      !(rig.request_interrupted && rig.target->is_black_box())) {
    // The process outlives a disk error, and must go on serving reads.
    rig.recorder.probe("read-after-disk-error");
    audit_reads(rig, Rig::Audit::scans);
  }
  Loss loss = Loss::process;
  while (!rig.recorder.failed() && !restart_and_check(rig, loss)) {
  }
  rig.unaudited.emplace_back();
}

}  // namespace reclaimsim::vsst
