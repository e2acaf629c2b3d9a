// Where a worker was when a signal ended it. The worker leaves bare addresses in shared memory. Its
// parent has the same code at the same addresses, and looks up their names in safety.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace reclaimsim {

struct Frame {
  std::string function;  // or the library, if the function has no name there
  std::string place;     // file and line, or else the offset; the same on every run of a build
};

class Backtrace {
 public:
  Backtrace();

  // In the worker. The signals still do what they did before.
  void record_on_fatal_signals();

  // In the parent. Innermost first, without the C and C++ runtimes and without the harness.
  [[nodiscard]] std::vector<Frame> frames() const;

  // The signal, or 0. A sanitizer hides it behind an exit status of its own.
  [[nodiscard]] int signal() const;

  // Whether the thread that ran was keeping other scheduled threads from their turn.
  [[nodiscard]] bool held_up_other_threads() const;

  struct Addresses;

 private:
  std::shared_ptr<Addresses> addresses_;
};

}  // namespace reclaimsim
