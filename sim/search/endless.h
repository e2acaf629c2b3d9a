// Shows that a child process can never go on, so that nobody need wait out its time.
#pragma once

#include <sys/types.h>

namespace reclaimsim {

// Each of its threads waits, with no deadline, for another of them.
bool waits_for_ever(pid_t process);

// Its one running thread is stepped, instruction by instruction, until it comes back to the same
// registers and memory, with no system call and no look at a clock on the way. False if that takes
// more steps, and where ptrace is barred.
bool loops_for_ever(pid_t process, int most_steps);

}  // namespace reclaimsim
