#include "reclaimsim/run.h"
#include "tests/harness/toy/mishaps.h"
#include "tests/harness/toy/toy.h"

int main(int argc, char** argv) {
  namespace toy = reclaimsim::toy;
  const std::vector<reclaimsim::Subject> subjects = {toy::subject(), toy::bare_subject(),
                                                     toy::mishaps_subject(), toy::relay_subject()};
  return reclaimsim::run_main(subjects, argc, argv);
}
