// Whether a finding can strike one user. A trace that passes proves nothing, so only what the
// finding itself says can rule it out.
#pragma once

#include <optional>
#include <string>

#include "sim/search/usage.h"
#include "sim/search/worker.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {

struct Applicability {
  enum class Kind { applies, unknown, cannot_apply };
  Kind kind;
  std::string reason;
  std::optional<Trace> witness = {};  // in which it strikes this user

  [[nodiscard]] std::string_view word() const;
};

// `usage` has a variant. Nothing if the program was interrupted.
std::optional<Applicability> judge_applicability(const Subject& subject, const KnownBug& bug,
                                                 const Usage& usage, Worker& worker);

}  // namespace reclaimsim
