// How a scheduler's threads begin and end.
#include <cerrno>
#include <climits>
#include <filesystem>
#include <mutex>
#include <system_error>
#include <utility>

#include "sim/threads/scheduler.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {
namespace {

// Threads that outlived their scheduler. Never destroyed, since static objects join them.
struct LeftOvers {
  std::mutex mutex;
  Scheduler::Threads idle;   // as those of a static pool are
  Scheduler::Threads stuck;  // killed, detached, or of a world that hung
};

LeftOvers& left_overs() {
  static auto* const threads = new LeftOvers;
  return *threads;
}

pthread_key_t ending_key;

}  // namespace

Scheduler::Scheduler(Policy& policy) : policy_(policy) {
  const Unscheduled unscheduled;
  static std::once_flag once;
  std::call_once(once, [] {
    pthread_key_create(&ending_key, end_of_thread);
    // A forked child has nobody to give its turn to.
    pthread_atfork(nullptr, nullptr, [] {
      this_thread = nullptr;
      controlled_scheduler = nullptr;
    });
  });
}

Scheduler::~Scheduler() {
  const Unscheduled unscheduled;
  if (controlled_scheduler == this) controlled_scheduler = nullptr;
  const bool is_world = main_ != nullptr;
  if (is_world && hang_ == Hang::none) {
    work_ = nullptr;
    control(main_);
  }
  const std::lock_guard lock(left_overs().mutex);
  for (std::unique_ptr<Thread>& thread : threads_) {
    if (thread->life == Thread::Life::ended) {
      pthread_join(thread->handle, nullptr);
      continue;
    }
    const bool is_idle = is_world && thread->is_alive() &&
                         (thread->of_rocksdb || (hang_ == Hang::none && !thread->detached));
    if (thread->wait.deadline != kNever) thread->wait.deadline -= now_ - kStartOfTime;
    (is_idle ? left_overs().idle : left_overs().stuck).push_back(std::move(thread));
  }
}

void Scheduler::start_main(std::uint64_t step_limit) {
  const Unscheduled unscheduled;
  step_limit_ = step_limit;
  pthread_t handle = {};
  if (const int error = start(&handle, nullptr, serve_controller, this); error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot start a world's thread");
  }
  main_ = find(handle);
  main_->name = kMainThread;
  main_->of_rocksdb = false;
  controlled_scheduler = this;
  inherit_left_overs();
}

void Scheduler::inherit_left_overs() {
  const std::lock_guard lock(left_overs().mutex);
  for (std::unique_ptr<Thread>& thread : std::exchange(left_overs().idle, {})) {
    thread->scheduler = this;
    thread->paused = false;
    thread->ticket = ++tickets_;
    threads_.push_back(std::move(thread));
  }
}

bool Scheduler::is_left_over(pthread_t handle) {
  const Unscheduled unscheduled;
  const std::lock_guard lock(left_overs().mutex);
  const auto has_it = [&](const Threads& threads) {
    return std::ranges::any_of(threads, [&](const auto& each) { return each->handle == handle; });
  };
  return has_it(left_overs().idle) || has_it(left_overs().stuck);
}

bool Scheduler::has_outside_threads() {
  const Unscheduled unscheduled;
  std::size_t known = 1;
  if (controlled_scheduler != nullptr) known += controlled_scheduler->threads_.size();
  const std::lock_guard lock(left_overs().mutex);
  known += left_overs().idle.size() + left_overs().stuck.size();
  std::error_code unreadable;
  const std::filesystem::directory_iterator tasks("/proc/self/task", unreadable);
  const auto is_running = [](const std::filesystem::directory_entry& task) {
    // A thread that has been joined is listed for a moment longer, with no program.
    std::error_code gone;
    return !std::filesystem::read_symlink(task.path() / "exe", gone).empty();
  };
  return static_cast<std::size_t>(std::count_if(begin(tasks), end(tasks), is_running)) > known;
}

// The lowest number that is free, so that a service's thread has the same name after a restart.
// RocksDB's are numbered apart, since each release starts others.
std::string Scheduler::free_name(bool of_rocksdb) const {
  for (std::size_t number = 1;; ++number) {
    std::string name = (of_rocksdb ? "rocksdb" : "t") + std::to_string(number);
    if (find(name) == nullptr) return name;
  }
}

int Scheduler::start(pthread_t* handle, const pthread_attr_t* attributes, void* (*body)(void*),
                     void* argument) {
  const Unscheduled unscheduled;
  reap_detached();
  auto thread = std::make_unique<Thread>(attributes);
  thread->of_rocksdb = body == serve_controller || policy_.is_inside_rocksdb();
  thread->name = free_name(thread->of_rocksdb);
  thread->ticket = ++tickets_;
  thread->scheduler = this;
  thread->serial = threads_started_++;
  thread->body = body;
  thread->argument = argument;
  int detachment = PTHREAD_CREATE_JOINABLE;
  if (attributes != nullptr) pthread_attr_getdetachstate(attributes, &detachment);
  thread->detached = detachment == PTHREAD_CREATE_DETACHED;

  // Always joinable, since only a join tells when the stack is free.
  pthread_attr_t own = {};
  pthread_attr_init(&own);
  const int error = thread->stack.put_into(own)
                        ? pthread_create(&thread->handle, &own, run_body, thread.get())
                        : EAGAIN;
  pthread_attr_destroy(&own);
  if (error != 0) return error;
  *handle = thread->handle;
  threads_.push_back(std::move(thread));
  return 0;
}

void* Scheduler::run_body(void* thread) {
  Thread& self = *static_cast<Thread*>(thread);
  {
    const Unscheduled unscheduled;
    this_thread = &self;
    self.stack.serve_signals();
    pthread_setspecific(ending_key, &self);
    wait_for_turn(self);
  }
  if (self.body != serve_controller) reach(self, {.action = Action::wake});
  return self.body(self.argument);
}

// Destructors of thread-local objects and of keys take locks too, so the turn lasts until they have
// run. A key that is set again gets another round, and the very last one is the sanitizers'.
void Scheduler::end_of_thread(void* thread) {
  static constinit thread_local int rounds = 0;
  if (++rounds < PTHREAD_DESTRUCTOR_ITERATIONS - 1) {
    pthread_setspecific(ending_key, thread);
    return;
  }
  Thread& self = *static_cast<Thread*>(thread);
  Scheduler& scheduler = *self.scheduler;
  Unscheduled::enter();
  this_thread = nullptr;
  self.life = Thread::Life::ended;
  if (&self == scheduler.main_) return scheduler.give_turn(nullptr);
  scheduler.count_step();
  scheduler.wake(Wait::For::thread, &self);
  scheduler.wake(Wait::For::progress, nullptr);
  scheduler.policy_.turn_ends(self);
  scheduler.give_turn(scheduler.choose_next());
}

void Scheduler::kill(Thread& thread) {
  thread.life = Thread::Life::killed;
  thread.wait = {};
  wake(Wait::For::thread, &thread);
}

void* Scheduler::reap(Thread& thread) {
  const Unscheduled unscheduled;
  void* result = nullptr;
  if (thread.life == Thread::Life::killed) return result;  // it still sleeps on its stack
  pthread_join(thread.handle, &result);
  std::erase_if(threads_, [&](const auto& each) { return each.get() == &thread; });
  return result;
}

void Scheduler::reap_detached() {
  const auto is_done = [](const Thread& each) {
    return each.detached && each.life == Thread::Life::ended;
  };
  while (Thread* done = first_where(is_done)) reap(*done);
}

Thread* Scheduler::find(pthread_t handle) const {
  return first_where([&](const Thread& each) { return each.handle == handle; });
}

Thread* Scheduler::find(std::string_view name) const {
  return first_where([&](const Thread& each) { return each.is_alive() && each.name == name; });
}

}  // namespace reclaimsim::threads
