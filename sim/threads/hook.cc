#include "sim/threads/hook.h"

#include <dlfcn.h>
#include <link.h>

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

namespace reclaimsim::threads {

// The linker marks the ends of a section.
extern const char kFirstHook[] asm("__start_reclaimsim_hooks");
extern const char kPastLastHook[] asm("__stop_reclaimsim_hooks");
// Every sanitizer has it.
[[gnu::weak]] void print_sanitizer_stack() asm("__sanitizer_print_stack_trace");

namespace {

struct CodeRange {
  std::uintptr_t start = 0;
  std::uintptr_t size = 0;

  [[nodiscard]] bool holds(const void* code) const {
    return reinterpret_cast<std::uintptr_t>(code) - start < size;
  }
};

CodeRange find_allocator() noexcept {
  CodeRange found;
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t, void* into) {
        if (std::string_view(library->dlpi_name).find("alloc") == std::string_view::npos) return 0;
        for (const auto& segment : std::span(library->dlpi_phdr, library->dlpi_phnum)) {
          const CodeRange range{library->dlpi_addr + segment.p_vaddr, segment.p_memsz};
          if (segment.p_type == PT_LOAD && range.holds(dlsym(RTLD_DEFAULT, "malloc")))
            *static_cast<CodeRange*>(into) = range;
        }
        return 0;
      },
      &found);
  return found;
}

// Found at the start, since the search may allocate.
const CodeRange kAllocator = find_allocator();

}  // namespace

bool is_in_allocator(const void* code) { return kAllocator.holds(code); }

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
