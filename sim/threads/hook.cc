#include "sim/threads/hook.h"

#include <dlfcn.h>

#include <array>
#include <functional>
#include <string_view>

namespace reclaimsim::threads {

// The linker marks the ends of a section.
extern const char kFirstHook[] asm("__start_reclaimsim_hooks");
extern const char kPastLastHook[] asm("__stop_reclaimsim_hooks");
// Every sanitizer has it.
[[gnu::weak]] void print_sanitizer_stack() asm("__sanitizer_print_stack_trace");

// An allocator or a sanitizer may call a hook while it starts, so nothing here allocates.
__attribute__((no_sanitize("address", "thread", "undefined"))) void* find_original(
    const char* symbol) {
  if (print_sanitizer_stack != nullptr) {
    constexpr std::string_view kPrefix = "__interceptor_";
    std::array<char, 256> wrapper = {};
    kPrefix.copy(wrapper.data(), kPrefix.size());
    std::string_view(symbol).copy(wrapper.data() + kPrefix.size(),
                                  wrapper.size() - kPrefix.size() - 1);
    if (void* found = dlsym(RTLD_DEFAULT, wrapper.data())) return found;
  }
  // Where the C library has two versions, dlsym() may give the older, with another layout.
  const bool has_newer = std::string_view(symbol).starts_with("pthread_cond_");
  void* newer = has_newer ? dlvsym(RTLD_NEXT, symbol, "GLIBC_2.3.2") : nullptr;
  return newer != nullptr ? newer : dlsym(RTLD_NEXT, symbol);
}

bool is_hooked(const char* symbol) { return is_in_hook(dlsym(RTLD_DEFAULT, symbol)); }

bool is_in_hook(const void* code) {
  return !std::less<const void*>()(code, kFirstHook) &&
         std::less<const void*>()(code, kPastLastHook);
}

}  // namespace reclaimsim::threads
