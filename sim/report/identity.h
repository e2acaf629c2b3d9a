#pragma once

#include <string>

namespace reclaimsim {

// Which build of the harness this is.
struct Identity {
  std::string version;
  std::string commit;  // empty if the sources were not in git
  bool modified = false;
  std::string program = {};  // an id of the executable, if the harness is a library in it

  // Such as "0.1.0 (commit 289327c0a1b2, modified)", and then perhaps ", as a library in program
  // 5d41402abc4b2a76".
  [[nodiscard]] std::string words() const;
};

Identity this_build();

}  // namespace reclaimsim
