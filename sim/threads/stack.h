// The stack of a scheduled thread, at an address that is the same in every process. A thread's id
// is an address in its stack, and programs seed random numbers with it.
#pragma once

#include <pthread.h>

#include <cstddef>

namespace reclaimsim::threads {

class Stack {
 public:
  // At least as large as `attributes` asks, which may be null.
  explicit Stack(const pthread_attr_t* attributes);
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;
  ~Stack();

  // False if there was no memory for it.
  bool put_into(pthread_attr_t& attributes) const;

  // On its thread. Lets a signal handler say where the stack overflowed.
  void serve_signals() const;

 private:
  std::size_t bytes_;
  char* start_ = nullptr;
};

}  // namespace reclaimsim::threads
