#include <reclaimsim/run.h>

#include "subject.h"

int main(int argc, char** argv) {
  const reclaimsim::Subject subjects[] = {library_subject()};
  return reclaimsim::run_main(subjects, argc, argv);
}
