#include "sim/report/identity.h"

#include "sim/report/host_program.h"

namespace reclaimsim {

std::string Identity::words() const {
  return version + " (commit " + (commit.empty() ? "unknown" : commit) +
         (modified ? ", modified)" : ")") +
         (program.empty() ? "" : ", as a library in program " + program);
}

Identity this_build() {
  Identity identity{
#include "sim/report/identity.inc"
  };
  identity.program = host_program_id();
  return identity;
}

}  // namespace reclaimsim
