#include "sim/report/identity.h"

namespace reclaimsim {

std::string Identity::words() const {
  return version + " (commit " + (commit.empty() ? "unknown" : commit) +
         (modified ? ", modified)" : ")");
}

Identity this_build() {
  return {
#include "sim/report/identity.inc"
  };
}

}  // namespace reclaimsim
