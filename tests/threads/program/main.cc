#include "reclaimsim/run.h"
#include "tests/threads/programs/subjects.h"

int main(int argc, char** argv) { return reclaimsim::run_main(threaded::subjects(), argc, argv); }
