// What has happened to each file and key, from comparing the tree before and after each step.
#pragma once

#include "properties/vsst/state/layout.h"
#include "reclaimsim/kit/history.h"

namespace reclaimsim::vsst {

class History : public kit::History<Topic> {
 public:
  explicit History(Recorder& recorder) : kit::History<Topic>(recorder), recorder_(recorder) {}

  // Names the part of a long event, such as `settle`, that the next deeds belong to.
  void begin_step(std::string_view step) { step_ = step; }

  void record(const std::string& deed, Topic topic);
  void observe(const Changes& changes, const Layout::Edit& edit);

  // The latest sentences that share a file, a key or the reader with `topic`, oldest first.
  [[nodiscard]] std::vector<std::string> about(const Topic& topic) const;

 private:
  void observe_tables(const Layout::Edit& edit);

  Recorder& recorder_;
  std::string step_;
};

}  // namespace reclaimsim::vsst
