#pragma once

#include <string>

namespace reclaimsim {

// Which build of the harness this is.
struct Identity {
  std::string version;
  std::string commit;  // empty if the sources were not in git
  bool modified = false;

  // Such as "0.1.0 (commit 289327c0a1b2, modified)".
  [[nodiscard]] std::string words() const;
};

Identity this_build();

}  // namespace reclaimsim
