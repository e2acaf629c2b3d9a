// Most steps are idle in most states, and a read changes nothing. Each would cost `explore` a copy
// and a fingerprint, so they are first tried here, all on one copy. Whatever does something or
// fails matters, and so does everything where there can be no copy, or with `shortcuts=off`.
#pragma once

#include <memory>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

class Trial final : private Recorder {
 public:
  explicit Trial(const Rig& rig) : original_(rig) {}

  bool flush_matters();
  bool step_matters(Service service);
  bool read_matters(const Event& read);

 private:
  template <typename Attempt>
  bool matters(const Attempt& does_something);

  void fail(Failure /*failure*/) override { failed_ = true; }
  [[nodiscard]] bool failed() const override { return failed_; }
  void probe(std::string_view /*name*/) override {}
  void tally(std::string_view /*row*/, std::string_view /*column*/) override {}
  [[nodiscard]] bool narrating() const override { return false; }
  void note(std::string /*line*/) override {}

  const Rig& original_;
  std::unique_ptr<Rig> copy_;
  bool failed_ = false;
};

}  // namespace reclaimsim::om
