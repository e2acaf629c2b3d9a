// What may bend the scheduler's fixed rule, and hears of what the threads do. Each call comes on
// the thread that it is about, so it can look at that thread's stack.
#pragma once

#include <optional>
#include <string_view>

#include "sim/threads/action.h"
#include "sim/threads/thread.h"

namespace reclaimsim::threads {

// A place to switch, as a hook sees it.
struct Point {
  Action action = Action::wake;
  const void* caller = nullptr;  // the hook's return address, which often saves a walk of the stack
  std::string_view sync_point = {};
};

struct Pause {
  Thread* next = nullptr;  // goes on in its place if it can, even if it was paused itself
};

class Policy {
 public:
  virtual ~Policy() = default;

  virtual std::optional<Pause> reached(const Thread& /*thread*/, const Point& /*point*/) {
    return std::nullopt;
  }

  // Another thread is about to run, or the event is over.
  virtual void turn_ends(const Thread& /*thread*/) {}

  // Of a thread that is starting another.
  virtual bool is_inside_rocksdb() { return true; }
};

}  // namespace reclaimsim::threads
