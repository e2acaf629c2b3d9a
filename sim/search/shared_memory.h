#pragma once

#include <sys/mman.h>

#include <cerrno>
#include <memory>
#include <system_error>

namespace reclaimsim {

// A value that this process shares with those it forks later. It starts as all zeros, and its
// pages cost memory only once they are written.
template <typename Value>
std::shared_ptr<Value> shared_with_children() {
  void* memory = mmap(nullptr, sizeof(Value), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "mmap");
  return {static_cast<Value*>(memory), [](Value* value) { munmap(value, sizeof(Value)); }};
}

}  // namespace reclaimsim
