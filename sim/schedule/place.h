// Where a thread is, in words that a person knows and a rebuild keeps: an action and a function.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/schedule/code.h"
#include "sim/threads/policy.h"

namespace reclaimsim::schedule {

struct Place {
  threads::Action action = threads::Action::wake;
  Function::Of of = Function::Of::subject;
  std::string_view function;  // or the name of a sync point
  std::string_view line = {};

  // What tells places apart. Debug information may lack a function's class and namespace.
  [[nodiscard]] std::string_view key() const;
  [[nodiscard]] bool is_in(std::string_view name) const;
  // As in "before a lock in Store::put (store.h:12)".
  [[nodiscard]] std::string words() const;
};

// All of these look at the stack of the thread that calls them.

// Leaves `function` empty inside RocksDB, unless `names_rocksdb`.
Place place_of(const threads::Thread& thread, const threads::Point& point, bool names_rocksdb);

// Whether the innermost function that is anybody's is RocksDB's.
bool is_in_rocksdb();

// As in "Queue::pop (queue.h:31), called from Store::put (store.h:12)". Empty if nothing has a
// name.
std::string where_this_thread_is(std::size_t most_functions);
std::vector<std::string> functions_on_this_stack();  // innermost first

// Tells the first place inside each call into RocksDB from the later ones. That first place stands
// for the moment before the call, where the caller has none of its own.
class CallWatcher {
 public:
  // At a place inside RocksDB. The call's place, if it is another call than the last.
  std::optional<Place> new_call();
  void forget() { returns_.clear(); }

 private:
  struct Return {
    std::uintptr_t slot;  // on the stack
    std::uintptr_t address;
    friend bool operator==(const Return&, const Return&) = default;
  };

  [[nodiscard]] bool is_still_in_call() const;

  std::vector<Return> returns_;  // into the caller, and its callers
};

}  // namespace reclaimsim::schedule
