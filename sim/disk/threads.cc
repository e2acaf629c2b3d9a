#include "sim/disk/threads.h"

#include <cxxabi.h>
#include <sys/prctl.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

namespace reclaimsim::disk {
namespace {

struct AdoptedThread {
  ThreadBody body;
  std::thread::id serves;  // nobody, for the timer
};

struct AdoptedThreads {
  std::mutex mutex;
  std::vector<std::unique_ptr<AdoptedThread>> all;
};

// Never destroyed: RocksDB's own static objects join threads.
AdoptedThreads& adopted_threads() {
  static auto* const threads = new AdoptedThreads;
  return *threads;
}

struct OutOfWork {};

std::atomic<int> simulations = 0;
thread_local bool has_made_simulated_call = false;
thread_local bool inside_adopted_body = false;
thread_local StartedThread started_here;

// A std::thread is nothing but its handle. An adopted one's is the address of its record.
void set_handle(std::thread& thread, const AdoptedThread* record) {
  static_assert(sizeof(std::thread) == sizeof(std::uintptr_t));
  const auto handle = reinterpret_cast<std::uintptr_t>(record);
  std::memcpy(static_cast<void*>(&thread), &handle, sizeof handle);
}

// A worker is a loop that takes jobs from a queue, so it can be left there and begun again.
void run_until_idle(ThreadState& body) {
  const std::string name = name_of_this_thread();  // the body sets its own
  const bool was_inside = std::exchange(inside_adopted_body, true);
  try {
    body._M_run();
  } catch (const OutOfWork&) {  // NOLINT(bugprone-empty-catch): this is how it returns
  }
  inside_adopted_body = was_inside;
  prctl(PR_SET_NAME, name.c_str());
}

}  // namespace

Simulation::Simulation() { ++simulations; }
Simulation::~Simulation() { --simulations; }
void note_simulated_call() { has_made_simulated_call = true; }
bool this_thread_simulates() { return has_made_simulated_call && simulations > 0; }

const StartedThread& last_thread_started() { return started_here; }

std::string describe(const StartedThread& thread) {
  const std::unique_ptr<char, void (*)(void*)> demangled(
      abi::__cxa_demangle(thread.body->name(), nullptr, nullptr, nullptr), std::free);
  std::string_view name = demangled ? demangled.get() : thread.body->name();
  // The callable and its arguments stand in a tuple, inside two wrappers of the standard library.
  constexpr std::string_view kTuple = "std::tuple<";
  if (const std::size_t start = name.find(kTuple); start != std::string_view::npos) {
    name.remove_prefix(start + kTuple.size());
    for (int level = 0; level < 3; ++level) name = name.substr(0, name.rfind('>'));
    name = name.substr(0, name.find_last_not_of(' ') + 1);
  }
  return "a thread was started to run " + std::string(name);
}

std::string name_of_this_thread() {
  std::array<char, 17> name = {};
  prctl(PR_GET_NAME, name.data());
  return name.data();
}

bool adopt(std::thread& thread, ThreadBody& body, bool may_be_timer) {
  const ThreadState& state = *body;
  const std::string_view type = typeid(state).name();
  const auto names = [&](std::string_view part) {
    return type.find(part) != std::string_view::npos;
  };
  // Later releases have moved the workers of BackupEngine into a class of their own.
  const bool is_worker = names("16BackupEngineImpl10Initialize") || names("N7rocksdb10CopyEngineC");
  const bool is_timer = may_be_timer && names("N7rocksdb5TimerE");
  if (!this_thread_simulates() || (!is_worker && !is_timer)) {
    started_here = {started_here.count + 1, &typeid(state)};
    return false;
  }
  const std::lock_guard lock(adopted_threads().mutex);
  adopted_threads().all.push_back(std::make_unique<AdoptedThread>(
      AdoptedThread{std::move(body), is_worker ? std::this_thread::get_id() : std::thread::id()}));
  set_handle(thread, adopted_threads().all.back().get());
  return true;
}

bool join_adopted(std::thread& thread) {
  std::unique_lock lock(adopted_threads().mutex);
  auto& all = adopted_threads().all;
  const auto found = std::find_if(all.begin(), all.end(), [&](const auto& each) {
    return reinterpret_cast<std::uintptr_t>(each.get()) == thread.native_handle();
  });
  if (found == all.end()) return false;
  const std::unique_ptr<AdoptedThread> joined = std::move(*found);
  all.erase(found);
  lock.unlock();
  run_until_idle(*joined->body);
  set_handle(thread, nullptr);
  return true;
}

void run_adopted_workers() {
  if (inside_adopted_body || !has_made_simulated_call) return;
  std::vector<ThreadState*> bodies;
  {
    const std::lock_guard lock(adopted_threads().mutex);
    for (const auto& each : adopted_threads().all) {
      if (each->serves == std::this_thread::get_id()) bodies.push_back(each->body.get());
    }
  }
  for (ThreadState* body : bodies) run_until_idle(*body);
}

void leave_adopted_body() {
  if (inside_adopted_body) throw OutOfWork();
}

}  // namespace reclaimsim::disk
