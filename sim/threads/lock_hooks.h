// What a condition variable does to its mutex. Neither is a place to switch.
#pragma once

#include <pthread.h>

#include "sim/threads/thread.h"

namespace reclaimsim::threads {

int take_mutex(Thread& self, pthread_mutex_t* mutex);
int release_mutex(Thread& self, pthread_mutex_t* mutex);

}  // namespace reclaimsim::threads
