// A thread that spins on an atomic, or waits in a system call, reaches no place to switch and would
// keep its turn for ever. So a silent thread is interrupted now and then. One that shows the very
// same state again and again is going nowhere, and it makes no difference when it yields.
#pragma once

#include "sim/threads/scheduler.h"

namespace reclaimsim::threads {

// For Scheduler::on_silence.
void look_for_spin(Thread& running);

// For a signal handler: whether the thread that runs keeps another of the subject's from running.
bool running_thread_holds_up_others();

// For a signal handler on a world's controller: sends the signal on to the thread that runs. False
// if this is no controller, or no thread runs.
bool signal_running_thread(int signal);

}  // namespace reclaimsim::threads
