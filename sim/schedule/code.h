// Which function an address of code is in, and whose.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace reclaimsim::schedule {

struct Function {
  enum class Of { subject, rocksdb };
  Of of = Of::subject;
  std::string name;       // empty for one of RocksDB's that not every build of it names
  std::string line = {};  // as in "store.h:12"; empty without debug information
};

// For a return address: innermost first, with those that were inlined. Leaves out the harness and
// the C and C++ libraries. The result stays valid.
std::span<const Function> functions_at(std::uintptr_t address);

// Looking up is slow, and a threaded run has a process of its own. So it hands its addresses to its
// parent, which looks them up once for all later runs.
std::vector<std::uintptr_t> take_new_addresses();
void learn_addresses(std::span<const std::uintptr_t> addresses);

}  // namespace reclaimsim::schedule
