#include "bench/om/heap.h"

#include <cstdlib>
#include <new>

namespace {

thread_local std::uint64_t bytes_so_far = 0;

}  // namespace

std::uint64_t reclaimsim::om::impl::bench::allocated_bytes() { return bytes_so_far; }

// The forms for arrays call these.
// Inlined, these would make g++ warn of free() on what `new` returned.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  bytes_so_far += size;
  return std::malloc(size == 0 ? 1 : size);
}

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* memory = operator new(size, std::nothrow);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
