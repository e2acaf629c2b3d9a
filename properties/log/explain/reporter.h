// Turns a violated property into a failure with its story, and keeps the history for that.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "properties/log/explain/history.h"
#include "properties/log/target/values.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

struct Violation {
  std::string property;
  std::string message;
  // The first of these that is set decides the story.
  target::Version damaged = {};
  Place place = {};
  bool ends_history = false;  // the last steps show it, as they do a loop or a failed recovery
};

using Check = std::optional<Violation>;

class Reporter {
 public:
  // Says which event did the damage to an object, if the target can tell. Empty if not.
  using Diagnosis = std::function<std::string(target::Version)>;

  explicit Reporter(Recorder& recorder) : recorder_(recorder), history_(recorder) {}
  // For a world's copy. The diagnosis stays with the target that gave it.
  Reporter(const Reporter& other, Recorder& recorder)
      : recorder_(recorder), history_(other.history_), damaged_(other.damaged_) {}

  void diagnose_with(Diagnosis diagnosis) { diagnosis_ = std::move(diagnosis); }

  void begin_event(const Event& event) { history_.begin(recorder_, event); }
  // For stories only. Call these two only while narrating.
  void tell(std::string clause, About about = {}) {
    history_.happened(std::move(clause), std::move(about));
  }
  // For the account of the event only.
  void note(const std::string& clause);

  // Returns whether the property held.
  bool report(const Check& check);

  [[nodiscard]] Recorder& recorder() const { return recorder_; }
  [[nodiscard]] bool narrating() const { return recorder_.narrating(); }
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] target::Version damaged() const { return damaged_; }

 private:
  [[nodiscard]] std::vector<std::string> story_for(const Violation& violation) const;

  Recorder& recorder_;
  History history_;
  Diagnosis diagnosis_;
  target::Version damaged_ = {};
};

}  // namespace reclaimsim::log
