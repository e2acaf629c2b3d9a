// A target beside the model of what it should hold.
#pragma once

#include <memory>
#include <set>
#include <string>

#include "model/vsst/store.h"
#include "properties/vsst/state/durability.h"
#include "properties/vsst/state/history.h"
#include "properties/vsst/state/layout.h"
#include "properties/vsst/target/target.h"

namespace reclaimsim::vsst {

struct Rig {
  enum class Audit { full, scans, off };

  Rig(const Setup& setup, Recorder& reports_to, std::unique_ptr<Target> under_test);

  [[nodiscard]] bool halted() const { return target->halt() != Halt::none; }
  // True when the current event should go no further.
  [[nodiscard]] bool interrupted() const { return recorder.failed() || halted(); }

  // Whether a client saw the call succeed. An error that no fault explains fails `property`. What
  // a dead process answers, its code running on, counts for nothing.
  bool succeeded(const Result& result, std::string_view call,
                 std::string_view property = "read-matches-model");
  // Brings the model up to the prepared ingestions that the target has applied.
  void follow_ingestions(const Result& result);

  // A change that the client saw succeed, and one that a fault interrupted.
  void apply(model::Change change, Durability::Kind kind);
  void maybe_apply(model::Change change, Durability::Kind kind);

  Recorder& recorder;
  std::unique_ptr<Target> target;
  Audit audit;
  std::uint64_t settle_steps;
  std::size_t levels;  // that `compact` goes through
  bool plain_snapshots;

  model::Store model;
  Durability durability;
  bool request_interrupted = false;
  std::set<std::string> unfinished_checkpoints;  // until the next recovery has looked at them
  std::set<std::string> keys_written;
  std::uint64_t values_written = 0;

  Layout layout;
  std::vector<model::Range> unaudited;  // what ingestions have changed since the last audit
  History history;
  std::set<std::string> damaged_files;
};

}  // namespace reclaimsim::vsst
