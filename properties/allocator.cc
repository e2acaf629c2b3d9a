// mimalloc's own operator new aborts in silence when memory runs out, and calls no new-handler.
#ifdef RECLAIMSIM_MIMALLOC
#include <mimalloc.h>

#include <new>

// The subject `rocksdb` has its own, which does the same and more.
[[gnu::weak]] void* operator new(std::size_t bytes) {
  void* const memory = mi_malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

[[gnu::weak]] void* operator new[](std::size_t bytes) { return operator new(bytes); }
#endif
