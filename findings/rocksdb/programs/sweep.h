// Holds a call up at each place in turn, for a race that has no file operation to be held at.
// With timing on, RocksDB looks at the clock before it takes its mutex.
#pragma once

#include <functional>
#include <string>

#include "findings/rocksdb/programs/scene.h"

namespace programs {

struct Race {
  std::function<void()> held;
  std::function<void()> meanwhile;  // on another thread; it gets a moment, and need not end in it
  std::function<std::string()> verdict;
};

// `set_up` opens a new database at that path. Returns the first verdict that is
// not empty.
std::string sweep(const std::function<Race(const std::string& path)>& set_up);

}  // namespace programs
