// Decides whether a failure is a known bug. It is if the bug could be its cause, and the failure
// goes away without each of that bug's triggers in turn. If one stays, that shorter run is judged
// instead. The caller does the replays, so that several workers can each be at one.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>

#include "sim/search/job.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {

class Triage {
 public:
  Triage(const Subject& subject, std::span<const KnownBug> known, Result failed);

  // The trace to replay next, or nothing once there is a verdict.
  [[nodiscard]] std::optional<Trace> question() const;
  void answer(Result replayed);

  // Null for a new failure.
  [[nodiscard]] const KnownBug* cause() const { return suspect_; }
  // The first run's totals, with the failure and trace that the verdict is about.
  [[nodiscard]] Result& result() { return result_; }

 private:
  void find_suspect();

  const Subject& subject_;
  std::span<const KnownBug> known_;
  Result result_;
  const KnownBug* suspect_ = nullptr;
  std::size_t triggers_needed_ = 0;  // of the suspect's, so far
  std::set<std::string> judged_;
};

}  // namespace reclaimsim
