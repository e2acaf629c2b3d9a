#include "sim/schedule/code.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>

#include RECLAIMSIM_BACKTRACE_HEADER

#include "sim/schedule/function_name.h"
#include "sim/threads/hook.h"

namespace reclaimsim::schedule {
namespace {

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view each) { return text.starts_with(each); });
}

bool is_of_the_harness(std::string_view name) {
  return starts_with_any(
      name, {"reclaimsim::threads::", "reclaimsim::disk::", "reclaimsim::schedule::",
             "reclaimsim::Disk::", "reclaimsim::Executor::", "reclaimsim::recover",
             "reclaimsim::abandon", "reclaimsim::open_rocksdb", "reclaimsim::make_deterministic"});
}

bool is_of_a_general_library(std::string_view name) {
  return starts_with_any(name, {"std::", "__", "boost::", "absl::", "asan_", "_Unwind_"});
}

bool is_of_rocksdb(std::string_view name) { return starts_with_any(name, {"rocksdb::", "toku::"}); }

// Its wrappers of locks say nothing of a place, and a shared RocksDB does not name its local
// functions, so a static one's names for them are no use in a trace.
bool is_telling_in_rocksdb(std::string_view symbol, std::string_view name) {
  return starts_with_any(symbol, {"_ZN7rocksdb", "_ZNK7rocksdb"}) &&
         symbol.find("_GLOBAL__N_") == std::string_view::npos &&
         symbol.find('.') == std::string_view::npos && !symbol.starts_with("_ZN7rocksdbL") &&
         !starts_with_any(name, {"rocksdb::port::", "rocksdb::Instrumented", "rocksdb::MutexLock"});
}

// A story has many names, and this part would say nothing.
std::string without_our_namespace(const std::string& name) {
  constexpr std::string_view kEnd = "_subject::";
  const std::size_t end = name.find(kEnd);
  return name.starts_with("reclaimsim::") && end != std::string::npos
             ? name.substr(end + kEnd.size())
             : name;
}

struct SourceFrame {
  std::string symbol;
  std::string file;
  int line = 0;
};

struct Symbols {
  std::string outermost;            // from the symbol table
  std::vector<SourceFrame> frames;  // from debug information, innermost first
};

Symbols symbols_at(std::uintptr_t address) {
  const auto ignore_error = [](void*, const char*, int) {};
  static backtrace_state* const state = backtrace_create_state(nullptr, 0, ignore_error, nullptr);
  Symbols symbols;
  backtrace_syminfo(
      state, address,
      [](void* into, std::uintptr_t, const char* symbol, std::uintptr_t, std::uintptr_t) {
        if (symbol != nullptr) static_cast<Symbols*>(into)->outermost = symbol;
      },
      ignore_error, &symbols);
  backtrace_pcinfo(
      state, address,
      [](void* into, std::uintptr_t, const char* file, int line, const char* symbol) {
        if (file != nullptr && symbol != nullptr) {
          static_cast<Symbols*>(into)->frames.push_back({symbol, file, line});
        }
        return 0;
      },
      ignore_error, &symbols);
  return symbols;
}

std::string library_at(const void* code) {
  Dl_info found = {};
  return dladdr(code, &found) == 0 ? "" : std::filesystem::path(found.dli_fname).filename();
}

std::vector<Function> look_up_functions(std::uintptr_t address) {
  const auto* code = reinterpret_cast<const void*>(address);  // NOLINT(performance-no-int-to-ptr)
  const std::string library = library_at(code);
  if (threads::is_in_hook(code) || library.empty() ||
      starts_with_any(library, {"libc.so", "libstdc++.so", "libgcc_s.so", "libasan", "ld-linux"})) {
    return {};
  }
  Symbols symbols = symbols_at(address);
  const std::string outermost = plain_function_name(symbols.outermost.c_str());
  if (is_of_the_harness(outermost)) return {};
  if (library.starts_with("librocksdb") || is_of_rocksdb(outermost)) {
    const bool is_telling = is_telling_in_rocksdb(symbols.outermost, outermost);
    return {{Function::Of::rocksdb, is_telling ? outermost : ""}};
  }

  if (symbols.frames.empty()) symbols.frames.emplace_back();
  if (!symbols.outermost.empty()) symbols.frames.back().symbol = symbols.outermost;
  std::vector<Function> functions;
  for (const auto& [symbol, file, line] : symbols.frames) {
    const std::string name = plain_function_name(symbol.c_str());
    const bool is_in_library_header = file.find("/c++/") != std::string::npos ||
                                      file.find("include/rocksdb/") != std::string::npos ||
                                      file.find("/bits/") != std::string::npos;
    if (is_in_library_header || is_of_a_general_library(name) || is_of_rocksdb(name)) continue;
    const std::string file_name = std::filesystem::path(file).filename();
    functions.push_back({.name = name.empty() ? "unknown" : without_our_namespace(name),
                         .line = line == 0 ? "" : fmt::format("{}:{}", file_name, line)});
  }
  return functions;
}

struct KnownCode {
  std::unordered_map<std::uintptr_t, std::vector<Function>> functions;
  std::vector<std::uintptr_t> new_addresses;
};

KnownCode& known_code() {
  static auto* const code = new KnownCode;
  return *code;
}

}  // namespace

std::span<const Function> functions_at(std::uintptr_t address) {
  const auto [entry, is_new] = known_code().functions.try_emplace(address);
  if (is_new) {
    entry->second = look_up_functions(address - 1);  // a return address lies just past its call
    known_code().new_addresses.push_back(address);
  }
  return entry->second;
}

std::vector<std::uintptr_t> take_new_addresses() {
  return std::exchange(known_code().new_addresses, {});
}

void learn_addresses(std::span<const std::uintptr_t> addresses) {
  for (const std::uintptr_t address : addresses) functions_at(address);
  take_new_addresses();
}

}  // namespace reclaimsim::schedule
