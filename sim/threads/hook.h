// Hooks are functions of the C and C++ libraries that the program defines in their place. They
// reach every library in the process, and each calls the original for whatever is not simulated.
//
//   RECLAIMSIM_HOOK(int, fsync, int descriptor) { return RECLAIMSIM_ORIGINAL(fsync)(descriptor); }
#pragma once

#include <atomic>

// An assembler name keeps a hook clear of the system's own declarations, which differ between
// releases. The section tells a hook's frame from its caller's.
#define RECLAIMSIM_HOOK_AS(symbol, Result, name, ...)                                  \
  [[gnu::visibility("default"), gnu::section("reclaimsim_hooks")]] Result name##_hook( \
      __VA_ARGS__) asm(symbol);                                                        \
  Result name##_hook(__VA_ARGS__)
#define RECLAIMSIM_HOOK(Result, name, ...) RECLAIMSIM_HOOK_AS(#name, Result, name, __VA_ARGS__)

#define RECLAIMSIM_ORIGINAL_OF(symbol, name) ::reclaimsim::threads::original<name##_hook>(symbol)
#define RECLAIMSIM_ORIGINAL(name) RECLAIMSIM_ORIGINAL_OF(#name, name)

// Where a hook was called from.
#define RECLAIMSIM_CALLER __builtin_return_address(0)

namespace reclaimsim::threads {

// A sanitizer's wrapper if there is one, or else the library's own. Null if it has none.
void* find_original(const char* symbol);

// Takes no lock, since locks are hooked too.
template <auto& hook>
auto* original(const char* symbol) {
  static constinit std::atomic<void*> found = nullptr;
  void* address = found.load(std::memory_order_relaxed);
  if (address == nullptr) found.store(address = find_original(symbol), std::memory_order_relaxed);
  return reinterpret_cast<decltype(&hook)>(address);
}

// False if other libraries would pass by the hook on this symbol.
bool is_hooked(const char* symbol);

bool is_in_hook(const void* code);

// In a shared library that replaces malloc. When it reads the clock or draws random bytes depends
// on the heap's history, so it gets the real ones.
bool is_in_allocator(const void* code);

}  // namespace reclaimsim::threads
