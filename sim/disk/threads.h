// The threads that are started beside a simulated disk. Two of RocksDB's are adopted: they never
// become threads, and their bodies run on the thread that waits for them. Any other is remembered,
// to be named if a run does not repeat. rocksdb_hooks.cc feeds this.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <thread>
#include <type_traits>
#include <typeinfo>

namespace reclaimsim::disk {

// Nothing is adopted unless one of these exists, and the starting thread has used a simulated Env.
class Simulation {
 public:
  Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();
};
void note_simulated_call();
[[nodiscard]] bool this_thread_simulates();

struct StartedThread {
  std::uint64_t count = 0;  // of all that this thread has started
  const std::type_info* body = nullptr;
};
const StartedThread& last_thread_started();
std::string describe(const StartedThread& thread);
std::string name_of_this_thread();

// What a std::thread runs. Newer libraries make the type private, and an explicit instantiation is
// the one place that may still name it.
inline auto* thread_state_type();
template <typename State>
struct ThreadStateType {
  friend auto* thread_state_type() { return static_cast<State*>(nullptr); }
};
template struct ThreadStateType<std::thread::_State>;
using ThreadState = std::remove_pointer_t<decltype(thread_state_type())>;
using ThreadBody = std::unique_ptr<ThreadState>;

// Takes `body` and gives `thread` an id, or returns false and counts the thread as started.
bool adopt(std::thread& thread, ThreadBody& body, bool may_be_timer);
// Runs an adopted body to its end. False for any other thread.
bool join_adopted(std::thread& thread);
// Runs the workers that this thread has started, each until it would wait for more work.
void run_adopted_workers();
// Leaves the adopted body that is running, by an exception. Returns if none is.
void leave_adopted_body();

}  // namespace reclaimsim::disk
