// The one executor: a world, its recorder, and the digest. Execution, generate() and replay() are
// thin views of it. Counts are arrays in the order of the subject's declarations, because they are
// bumped on every event.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "reclaimsim/run.h"
#include "sim/core/unchecked.h"
#include "sim/schedule/turn.h"

namespace reclaimsim {

class Avoidance;
class Journal;
struct Usage;
namespace schedule {
class ThreadedRun;
}

constexpr std::string_view kNoAbort = "no-abort";
constexpr std::string_view kNoHang = "no-hang";
constexpr std::string_view kExpect = "expect";
constexpr std::string_view kFileOperationNote = "disk: ";

// Ends an event with this failure, as when the system behind an adapter has died.
class SystemFailure : public std::runtime_error {
 public:
  explicit SystemFailure(const Failure& failure)
      : std::runtime_error(failure.message), failure_(std::make_shared<Failure>(failure)) {}
  [[nodiscard]] const Failure& failure() const { return *failure_; }

 private:
  std::shared_ptr<const Failure> failure_;  // so that a copy cannot throw
};

// A world threw InputError: this event takes the trace past a limit that only running it shows.
class RefusedEvent : public InputError {
 public:
  RefusedEvent(const std::string& cause, std::uint64_t number)
      : InputError(cause), number_(number) {}
  [[nodiscard]] std::uint64_t number() const { return number_; }

 private:
  std::uint64_t number_;
};

// A world with threads was about to open in a process that is not fit for it.
class NeedsFreshProcess : public std::exception {};

// What runs add up to. Adding is commutative, so jobs and shards agree.
struct Totals {
  std::uint64_t events = 0;
  Hash digest = {};
  std::vector<std::uint64_t> words = {};   // by event_spec_index()
  std::vector<std::uint64_t> probes = {};  // as in Subject::probes
  std::vector<std::uint64_t> cells = {};   // the focus's table, row after row
  std::vector<Unchecked> unchecked = {};

  void add(const Totals& other);

  static auto parts(auto& self) {
    return std::tie(self.events, self.digest, self.words, self.probes, self.cells, self.unchecked);
  }
};

Hash sum(Hash first, Hash second);
void hash_event(Hasher& hasher, const Event& event);

// Of the time that an event may take.
constexpr std::uint64_t kStepsForEachSecond = 200'000;

struct Observers {
  bool narrating = false;
  bool file_operations = false;  // notes each event's, when narrating
  Journal* journal = nullptr;
  std::vector<Hash>* digests = nullptr;  // receives the digest after each event
  // How many steps the threads of a world may take in one event.
  std::uint64_t step_limit = kStepsForEachSecond * 10;
  std::uint64_t stop_at = 0;  // the number of an event before which to raise SIGTRAP
  bool may_start_threads = true;
};

class Executor : public Recorder {
 public:
  // Ignores the header's events. Throws InputError.
  Executor(const Subject& subject, const Trace& header, Observers observers = {},
           const Focus* focus = nullptr);
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  ~Executor() override;

  // Throws InputError for an event that does not fit the grammar.
  std::string apply(Event event);
  // Closes a world with threads, which may fail as an event does. Leaves any other world open.
  void end_threads();

  // Null for a world without threads.
  [[nodiscard]] schedule::ThreadedRun* threads() const { return threads_.get(); }

  [[nodiscard]] const Trace& trace() const { return trace_; }
  [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const World& world() const;
  // Empty unless a thread runs beside the simulation.
  [[nodiscard]] std::string stray_thread() const;
  [[nodiscard]] Totals totals() const;
  [[nodiscard]] Outcome outcome() const;

  void fail(Failure failure) override;
  [[nodiscard]] bool failed() const override { return failure_.has_value(); }
  void probe(std::string_view name) override;
  void tally(std::string_view row, std::string_view column) override;
  [[nodiscard]] bool narrating() const override { return observers_.narrating; }
  void note(std::string line) override;
  [[nodiscard]] std::uint64_t event_number() const override { return totals_.events; }

 private:
  void start_threads();
  void add_chosen_pause(Event pause);
  void add_turn(schedule::Turn turn);
  void fail_if_hung(std::optional<Failure> hang);
  void trap_if_asked() const;
  std::string apply_to_world(const Event& event);
  void fail_with_current_exception();
  std::vector<std::string> take_file_changes();
  void tell_of_disk(const Event& event);
  void tell_of_threads();
  [[nodiscard]] const Disk* disk() const { return world_ ? world_->disk() : nullptr; }
  [[nodiscard]] Hash digest() const;

  const Subject& subject_;
  Observers observers_;
  const Focus* focus_;
  Setup setup_;
  Trace trace_;
  Hasher hasher_;
  Totals totals_;
  std::unordered_map<std::string_view, std::size_t> probe_indexes_;
  std::optional<std::string> undeclared_probe_;
  std::optional<Failure> failure_;
  std::vector<std::string> notes_;
  std::vector<std::string> strikes_;  // of armed disk faults, each with its event
  std::uint64_t strays_before_;
  std::vector<schedule::Turn> turns_;
  bool is_closing_ = false;
  std::optional<Hash> closed_disk_digest_;
  std::unique_ptr<schedule::ThreadedRun> threads_;
  std::unique_ptr<World> world_;  // last, since it may report while it is destroyed
};

// Both return the executor after its last event, with the world still open.
std::unique_ptr<Executor> execute_generated(const Subject& subject, Choices& choices,
                                            const GenerateOptions& options, Observers observers,
                                            Avoidance* avoidance = nullptr,
                                            const Usage* usage = nullptr);
std::unique_ptr<Executor> execute_trace(const Subject& subject, const Trace& trace,
                                        Observers observers);

// What can follow a trace of a subject with threads.
struct Branches {
  std::vector<Event> pauses = {};  // inside its last event, after any that it has
  std::vector<Event> events = {};

  static auto parts(auto& self) { return std::tie(self.pauses, self.events); }
};
// Also settles the world, unless the trace fails.
std::unique_ptr<Executor> execute_and_branch(const Subject& subject, const Trace& trace,
                                             Observers observers, Branches& branches);

}  // namespace reclaimsim
