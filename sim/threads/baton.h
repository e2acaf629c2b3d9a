// What a thread sleeps on until it is its turn. Use it inside an Unscheduled.
#pragma once

#include <semaphore.h>

#include "sim/threads/time.h"

namespace reclaimsim::threads {

class Baton {
 public:
  Baton() { sem_init(&semaphore_, 0, 0); }
  Baton(const Baton&) = delete;
  Baton& operator=(const Baton&) = delete;
  ~Baton() { sem_destroy(&semaphore_); }

  void give() { sem_post(&semaphore_); }

  void take() {
    while (sem_wait(&semaphore_) != 0) {
    }
  }

  // Gives up after this much real time.
  bool take_within(Time limit) {
    timespec now = {};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const timespec deadline = to_timespec(to_time(now) + limit);
    return sem_clockwait(&semaphore_, CLOCK_MONOTONIC, &deadline) == 0;
  }

 private:
  sem_t semaphore_ = {};
};

}  // namespace reclaimsim::threads
