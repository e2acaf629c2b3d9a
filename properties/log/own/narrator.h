// Puts what the implementation does into words, and keeps it as evidence.
#pragma once

#include <optional>
#include <string>

#include "impl/log/observer.h"
#include "properties/log/explain/reporter.h"
#include "properties/log/own/evidence.h"
#include "properties/log/own/no_referenced_reclaim.h"

namespace reclaimsim::log {

class Narrator {
 public:
  // `ledger` has not yet seen the happening.
  void tell(const Happening& happening, std::optional<target::Service> acting, const Ledger& ledger,
            Reporter& reporter);
  void begin_recovery() { evidence_.begin_recovery(); }

  [[nodiscard]] const Evidence& evidence() const { return evidence_; }

 private:
  struct Line {
    std::string clause;
    About about;
  };

  [[nodiscard]] Line about_entry(const Happening& happening, const Fact& fact) const;
  [[nodiscard]] Line about_bit(const Fact& fact) const;
  [[nodiscard]] std::string name_of(const Entry& entry) const;

  Evidence evidence_;
};

}  // namespace reclaimsim::log
