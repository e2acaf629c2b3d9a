// What has happened to each file and key, in sentences. It is kept only when a person will read
// the run, and comes from comparing the tree before and after each step.
#pragma once

#include <string>
#include <vector>

#include "properties/vsst/state/layout.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::vsst {

class History {
 public:
  explicit History(Recorder& recorder) : recorder_(recorder) {}

  void begin_event(std::string_view word);
  // Names the part of a long event, such as `settle`, that the next deeds belong to.
  void begin_step(std::string_view step) { step_ = step; }

  // `deed` completes "Event 3 (put) ...".
  void record(const std::string& deed, Topic topic);
  void observe(const Changes& changes, const Layout::Edit& edit);

  // The latest sentences that share a file, a key or the reader with `topic`, oldest first.
  [[nodiscard]] std::vector<std::string> about(const Topic& topic) const;

 private:
  struct Sentence {
    std::string text;
    Topic topic;
  };

  void observe_tables(const Layout::Edit& edit);

  Recorder& recorder_;
  std::uint64_t event_number_ = 0;
  std::string event_word_;
  std::string step_;
  std::vector<Sentence> sentences_;
};

}  // namespace reclaimsim::vsst
