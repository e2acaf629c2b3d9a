// Decides whether a failure is a known bug. It is if the bug could be its cause, the failure comes
// back on a replay, and it goes away without each thing that the bug needs. If one stays, that
// shorter run is judged instead. The caller does the replays, so that several workers can each be
// at one.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "sim/search/job.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {

class Triage {
 public:
  Triage(const Subject& subject, std::span<const KnownBug> known, Result failed);

  // The replay to do next, or nothing once there is a verdict.
  [[nodiscard]] std::optional<Job> question() const;
  void answer(Result replayed);

  // Null for a new failure.
  [[nodiscard]] const KnownBug* cause() const { return cases_.back().suspect; }
  // The first run's totals, with the failure and trace that the verdict is about.
  [[nodiscard]] Result& result() { return cases_.back().failed; }

 private:
  // One failure, and how far its suspect has been tested: first by a replay without each trigger,
  // then by an unchanged one, and then by one without the events of each `# through:`.
  struct Case {
    Result failed;
    const KnownBug* suspect = nullptr;
    std::size_t tests_passed = 0;
    bool tries_suspect = false;  // its own trace, before all else
    std::vector<const KnownBug*> cleared = {};
    std::vector<Step> steps = {};       // of the unchanged replay
    std::set<std::string> traces = {};  // as text: its own, and the longer ones that it stands for

    [[nodiscard]] bool replays_unchanged() const;
    [[nodiscard]] bool is_proved() const;
  };

  void judge(Result failed);
  void find_suspect();
  void pass_test();
  void take_trial(Result replayed);
  void take_unchanged(Result replayed);
  void take_shorter(Result replayed);
  [[nodiscard]] bool must_repeat(const KnownBug& bug) const;

  const Subject& subject_;
  std::span<const KnownBug> known_;
  // Each later one is another failure, which a test of the one before has met.
  std::vector<Case> cases_;
  std::set<std::string> judged_;     // as text
  std::set<std::string> explained_;  // those of them that were found known
};

}  // namespace reclaimsim
