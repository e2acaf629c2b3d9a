// A target in this process, with what only the world asks of it: a look at its insides, and a copy.
#pragma once

#include <memory>

#include "properties/log/explain/reporter.h"
#include "properties/log/target/target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

class InspectedTarget : public target::Target {
 public:
  // Both arguments outlive the target. It may compare its insides with `store`.
  using Open = std::unique_ptr<InspectedTarget> (*)(const Setup& setup, const model::Store& store,
                                                    Reporter& reporter);
  [[nodiscard]] virtual std::unique_ptr<InspectedTarget> clone(const model::Store& store,
                                                               Reporter& reporter) const = 0;

  // What must be checked before background work clears away what outages have left. It has a
  // master, and no armed fault.
  [[nodiscard]] virtual Check check_before_settling() const = 0;
  // The properties that hold once it has come to rest.
  [[nodiscard]] virtual Check check_settled() const = 0;

  virtual void fingerprint(Hasher& hasher) const = 0;
  [[nodiscard]] virtual const Disk* disk() const = 0;
  // All but the model's tables.
  [[nodiscard]] virtual View view() const = 0;
};

}  // namespace reclaimsim::log
