#include <vector>

#include "properties/built_subjects.h"
#include "reclaimsim/run.h"

// Tells the harness that its commit describes this whole program.
extern "C" void reclaimsim_own_program() {}

int main(int argc, char** argv) {
  const std::vector<reclaimsim::Subject> subjects = reclaimsim::built_subjects();
  return reclaimsim::run_main(subjects, argc, argv);
}
