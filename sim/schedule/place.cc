#include "sim/schedule/place.h"

#include <fmt/core.h>
#include <unwind.h>

#include <algorithm>
#include <array>

#include "sim/schedule/function_name.h"

namespace reclaimsim::schedule {
namespace {

using threads::Action;

// `visit` gets each frame's return address and stack pointer, innermost first, while it says true.
template <typename Visit>
void walk_stack(Visit visit) {
  _Unwind_Backtrace(
      [](_Unwind_Context* context, void* given) {
        const std::uintptr_t address = _Unwind_GetIP(context);
        const bool goes_on =
            address != 0 && (*static_cast<Visit*>(given))(address, _Unwind_GetCFA(context));
        return goes_on ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &visit);
}

std::string with_line(std::string_view function, std::string_view line) {
  return line.empty() ? std::string(function) : fmt::format("{} ({})", function, line);
}

}  // namespace

std::string_view Place::key() const {
  return of == Function::Of::subject ? last_component(function) : function;
}

bool Place::is_in(std::string_view name) const {
  if (of == Function::Of::rocksdb) return name == function;
  return !name.starts_with("rocksdb::") && last_component(name) == key();
}

std::string Place::words() const {
  constexpr std::array<std::string_view, threads::kActionWords.size()> kMoments = {
      "before a lock in",
      "after an unlock in",
      "before a wait in",
      "as it woke in",
      "before a notify in",
      "before a sleep in",
      "after starting a thread in",
      "before a join in",
      "before a call into RocksDB in",
      "at the sync point",
      "before opening a file in",
      "before a read in",
      "before a write in",
      "before a sync in",
      "before a rename in",
      "before removing a file in",
      "before a link in",
      "before making a directory in",
      "before looking at a file's name in"};
  if (action == Action::wake && function == "start") return "before it began";
  return fmt::format("{} {}", kMoments.at(static_cast<std::size_t>(action)),
                     with_line(function, line));
}

Place place_of(const threads::Thread& thread, const threads::Point& point, bool names_rocksdb) {
  if (point.action == Action::sync_point) {
    return {point.action, Function::Of::rocksdb, point.sync_point};
  }
  std::optional<Place> place;
  const auto lacks_name = [&](std::uintptr_t address, std::uintptr_t /*stack*/) {
    const std::span<const Function> functions = functions_at(address);
    if (functions.empty()) return true;
    const Function& function = functions[0];
    if (place && function.of == Function::Of::subject) return false;
    place = {point.action, function.of, function.name, function.line};
    return function.name.empty() && names_rocksdb;
  };
  if (point.caller == nullptr || lacks_name(reinterpret_cast<std::uintptr_t>(point.caller), 0)) {
    walk_stack(lacks_name);
  }
  if (place && place->function.empty()) place->function = "rocksdb::unknown";
  if (place) return *place;
  if (thread.of_rocksdb) return {point.action, Function::Of::rocksdb, "rocksdb::start"};
  return {point.action, Function::Of::subject, point.action == Action::wake ? "start" : "unknown"};
}

bool is_in_rocksdb() {
  bool found = false;
  walk_stack([&](std::uintptr_t address, std::uintptr_t /*stack*/) {
    const std::span<const Function> functions = functions_at(address);
    found = !functions.empty() && functions[0].of == Function::Of::rocksdb;
    return functions.empty();
  });
  return found;
}

std::string where_this_thread_is(std::size_t most_functions) {
  std::vector<const Function*> shown;
  walk_stack([&](std::uintptr_t address, std::uintptr_t /*stack*/) {
    for (const Function& function : functions_at(address)) {
      // Of RocksDB's, only the innermost, so that there is room for its caller.
      const bool is_telling = function.of == Function::Of::subject || shown.empty();
      if (is_telling && !function.name.empty()) shown.push_back(&function);
    }
    return shown.size() < most_functions;
  });
  std::string words;
  for (const Function* function : std::span(shown).first(std::min(shown.size(), most_functions))) {
    words += (words.empty() ? "" : ", called from ") + with_line(function->name, function->line);
  }
  return words;
}

std::vector<std::string> functions_on_this_stack() {
  constexpr std::size_t kMostFunctions = 12;
  std::vector<std::string> names;
  walk_stack([&](std::uintptr_t address, std::uintptr_t /*stack*/) {
    for (const Function& function : functions_at(address)) {
      if (!function.name.empty()) names.push_back(function.name);
    }
    return names.size() < kMostFunctions;
  });
  return names;
}

// A later call overwrites one of the return addresses. Looking at them spares a walk of the stack.
__attribute__((no_sanitize("address"))) bool CallWatcher::is_still_in_call() const {
  const auto innermost = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  for (const auto& [slot, address] : returns_) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    if (slot < innermost || *reinterpret_cast<const std::uintptr_t*>(slot) != address) return false;
  }
  return !returns_.empty();
}

std::optional<Place> CallWatcher::new_call() {
  if (is_still_in_call()) return std::nullopt;
  constexpr std::size_t kWatchedCallers = 6;
  const Function* caller = nullptr;
  std::vector<Return> returns;
  walk_stack([&](std::uintptr_t address, std::uintptr_t stack) {
    if (caller == nullptr) {
      const std::span<const Function> functions = functions_at(address);
      if (functions.empty() || functions[0].of == Function::Of::rocksdb) return true;
      caller = functions.data();
    }
    returns.push_back({stack - sizeof address, address});
    return returns.size() < kWatchedCallers;
  });
  // Where return addresses lie elsewhere in a frame, each place takes the walk and ends here.
  if (caller == nullptr || returns == returns_) return std::nullopt;
  returns_ = std::move(returns);
  return Place{Action::call, Function::Of::subject, caller->name, caller->line};
}

}  // namespace reclaimsim::schedule
