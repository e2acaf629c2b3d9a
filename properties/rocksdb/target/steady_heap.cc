#include "properties/rocksdb/target/steady_heap.h"

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define RECLAIMSIM_SANITIZED
#endif
#endif

#if defined(RECLAIMSIM_SANITIZED) || defined(__SANITIZE_ADDRESS__)

void reclaimsim::rocksdb_subject::make_heap_steady() {}
void reclaimsim::rocksdb_subject::fill_freed_memory(bool) {}

#else

#include <dlfcn.h>
#include <sys/mman.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "properties/rocksdb/target/family_slots.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::atomic<bool> is_heap_steady = false;
std::atomic<bool> fills_freed_memory = false;

std::size_t real_size(void* memory) {
  using Function = std::size_t (*)(void*);
  static constinit std::atomic<Function> original = nullptr;
  if (original == nullptr)
    original = reinterpret_cast<Function>(dlsym(RTLD_NEXT, "malloc_usable_size"));
  return original.load()(memory);
}

// The last word of a block holds the size asked for, masked so that no other data passes for one.
constexpr std::uint64_t kSizeMask = 0x9e37'79b9'7f4a'7c15;

char* last_word(void* memory, std::size_t size) {
  return static_cast<char*>(memory) + size - sizeof kSizeMask;
}

// A database that writes before the commit clears 64 MiB as it opens, which is mostly page faults.
constexpr std::size_t kHugeBytes = 32 << 20;

void ask_for_huge_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t kHugePage = 2 << 20;
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

void* allocate_block(std::size_t asked, const void* caller) {
  if (void* const slot = take_family_slot(asked, caller)) return slot;
  const bool is_marked = is_heap_steady.load(std::memory_order_relaxed) && asked < PTRDIFF_MAX;
  void* const memory = std::malloc(asked + (is_marked ? sizeof kSizeMask : 0));
  if (memory == nullptr) throw std::bad_alloc();
  if (asked >= kHugeBytes) ask_for_huge_pages(memory, asked);
  const std::uint64_t mark = asked ^ kSizeMask;
  if (is_marked) std::memcpy(last_word(memory, real_size(memory)), &mark, sizeof mark);
  return memory;
}

std::size_t asked_size(void* memory) {
  const std::size_t size = real_size(memory);
  if (memory == nullptr || !is_heap_steady) return size;
  std::uint64_t mark = 0;
  std::memcpy(&mark, last_word(memory, size), sizeof mark);
  return (mark ^ kSizeMask) < size ? mark ^ kSizeMask : size;
}

void free_block(void* memory) {
  constexpr std::size_t kLargestHeldBack = 16 << 10;
  constexpr int kFiller = 0xdd;  // no pointer, and no small number
  static constinit std::array<std::atomic<void*>, 1 << 14> held_back = {};
  static constinit std::atomic<std::size_t> count = 0;
  if (const std::span<std::byte> slot = family_slot_at(memory); !slot.empty()) {
    if (fills_freed_memory) std::memset(slot.data(), kFiller, slot.size());
    release_family_slot(memory);
    return;
  }
  if (memory != nullptr && fills_freed_memory.load(std::memory_order_relaxed)) {
    const std::size_t size = real_size(memory);
    explicit_bzero(last_word(memory, size), sizeof kSizeMask);
    if (size <= kLargestHeldBack) {
      std::memset(memory, kFiller, size);
      memory = held_back.at(count++ % held_back.size()).exchange(memory);
    }
  }
  std::free(memory);
}

}  // namespace

void fill_freed_memory(bool is_on) { fills_freed_memory = is_on || is_heap_steady; }
void make_heap_steady() { is_heap_steady = fills_freed_memory = true; }

[[gnu::visibility("default")]] std::size_t steady_size(void* memory) asm("malloc_usable_size");
std::size_t steady_size(void* memory) { return asked_size(memory); }

}  // namespace reclaimsim::rocksdb_subject

// Each form, since mimalloc's would not call these.
[[gnu::noinline]] void* operator new(std::size_t size) {
  return reclaimsim::rocksdb_subject::allocate_block(size, __builtin_return_address(0));
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  reclaimsim::rocksdb_subject::free_block(memory);
}
[[gnu::noinline]] void* operator new[](std::size_t size) { return operator new(size); }
[[gnu::noinline]] void operator delete[](void* memory) noexcept { operator delete(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept {
  operator delete(memory);
}
[[gnu::noinline]] void operator delete[](void* memory, std::size_t) noexcept {
  operator delete(memory);
}

#endif
