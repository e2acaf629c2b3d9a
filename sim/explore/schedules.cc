#include "sim/explore/schedules.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <ranges>
#include <utility>

#include "sim/search/interrupt.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim::explore {
namespace {

// A trace, as what it adds to a shorter one.
struct Branch {
  std::shared_ptr<const Branch> parent;  // null for the start
  const Event* event = nullptr;          // a pause goes before the parent's last event
  std::uint64_t depth = 0;
  std::uint64_t timers = 0;
};
using BranchPointer = std::shared_ptr<const Branch>;

class ScheduleSearcher {
 public:
  ScheduleSearcher(const Subject& subject, const Trace& start, const Limits& limits,
                   const ScheduleBounds& bounds)
      : start_(start), limits_(limits), bounds_(bounds) {
    for (std::uint64_t job = 0; job < limits.jobs; ++job) {
      owned_workers_.push_back(std::make_unique<Worker>(subject, limits.hang_limit));
      workers_.push_back(owned_workers_.back().get());
    }
    waiting_.push_back(std::make_shared<Branch>());
  }

  ScheduleSearch run(const std::function<void(const ScheduleSearch&)>& progress) {
    const Clock::time_point began = Clock::now();
    Seconds shown{};
    while (found_.ending == Ending::complete && (!waiting_.empty() || allow_another_pause())) {
      hand_out();
      Worker::wait(workers_);
      gather();
      found_.elapsed = Clock::now() - began;
      found_.waiting = waiting_.size();
      if (found_.ending == Ending::complete) found_.ending = exceeded_limit();
      if (found_.elapsed - shown > Seconds(0.2)) {
        shown = found_.elapsed;
        progress(found_);
      }
    }
    if (found_.ending == Ending::complete && is_cut_by_depth_) found_.ending = Ending::depth;
    return std::move(found_);
  }

 private:
  [[nodiscard]] std::uint64_t most_preemptions() const { return bounds_.preemptions.value_or(2); }

  bool allow_another_pause() {
    if (found_.preemptions == most_preemptions()) return false;
    // Each new pause has a tree of traces below it, of about the size that the last ones had.
    constexpr std::uint64_t kCheapRuns = 3000;
    const std::uint64_t expected_runs = with_another_pause_.size() * found_.runs / roots_;
    if (!bounds_.preemptions && found_.preemptions > 0 && expected_runs > kCheapRuns) return false;
    ++found_.preemptions;
    waiting_ = std::exchange(with_another_pause_, {});
    roots_ += waiting_.size();
    return !waiting_.empty() || allow_another_pause();
  }

  [[nodiscard]] Ending exceeded_limit() const {
    constexpr std::uint64_t kBytesOfABranch = 96;
    if (interruption() != 0) return Ending::interrupt;
    if (waiting_.empty()) return Ending::complete;
    if (limits_.time && found_.elapsed >= *limits_.time) return Ending::time;
    const std::uint64_t kept = found_.runs + waiting_.size() + with_another_pause_.size();
    return kept * kBytesOfABranch > limits_.memory_bytes ? Ending::memory : Ending::complete;
  }

  [[nodiscard]] Trace trace_of(const Branch& last) const {
    std::vector<const Event*> added;
    for (const Branch* each = &last; each->parent; each = each->parent.get()) {
      added.push_back(each->event);
    }
    Trace trace = start_;
    for (const Event* event : std::views::reverse(added)) {
      trace.events.insert(trace.events.end() - (event->word == kPauseThread ? 1 : 0), *event);
    }
    return trace;
  }

  // A branch stays among the waiting until its result is taken.
  void hand_out() {
    for (Worker* worker : workers_) {
      const std::uint64_t position = handed_out_ - found_.runs;
      if (worker->busy() || position == waiting_.size()) continue;
      worker->start({.trace = trace_of(*waiting_[position]), .branching = true});
      turns_[worker] = handed_out_++;
    }
  }

  void gather() {
    for (Worker* worker : workers_) {
      if (auto result = worker->collect()) finished_.emplace(turns_[worker], std::move(*result));
    }
    while (found_.ending == Ending::complete && finished_.contains(found_.runs)) {
      Result result = std::move(finished_.extract(found_.runs++).mapped());
      const BranchPointer branch = std::move(waiting_.front());
      waiting_.pop_front();
      if (!result.input_error.empty()) throw InputError(result.input_error);
      found_.totals.add(result.totals);
      found_.depth = std::max(found_.depth, branch->depth);
      if (result.failure || !result.harness_error.empty()) {
        found_.ending = result.failure ? Ending::failure : Ending::error;
        found_.last = std::move(result);
      } else {
        grow(branch, result.branches);
      }
    }
  }

  void grow(const BranchPointer& parent, const Branches& branches) {
    if (parent->parent && found_.preemptions < most_preemptions()) {
      for (const Event& pause : branches.pauses) {
        with_another_pause_.push_back(
            std::make_shared<Branch>(Branch{parent, kept(pause), parent->depth, parent->timers}));
      }
    }
    for (const Event& event : branches.events) {
      const std::uint64_t timers = parent->timers + (event.word == kPassTime ? 1 : 0);
      if (timers > bounds_.timers) continue;
      if (limits_.depth && parent->depth == *limits_.depth) {
        is_cut_by_depth_ = true;
      } else {
        waiting_.push_back(
            std::make_shared<Branch>(Branch{parent, kept(event), parent->depth + 1, timers}));
      }
    }
  }

  const Event* kept(const Event& event) {
    return &events_.try_emplace(print_event(event), event).first->second;
  }

  const Trace& start_;
  const Limits& limits_;
  const ScheduleBounds& bounds_;
  std::vector<std::unique_ptr<Worker>> owned_workers_;
  std::vector<Worker*> workers_;
  std::map<const Worker*, std::uint64_t> turns_;
  std::map<std::uint64_t, Result> finished_;  // by turn, waiting for earlier turns
  std::uint64_t handed_out_ = 0;
  std::map<std::string, Event> events_;
  std::deque<BranchPointer> waiting_;
  std::deque<BranchPointer> with_another_pause_;
  std::uint64_t roots_ = 1;  // the start, and the traces whose last addition is a pause
  bool is_cut_by_depth_ = false;
  ScheduleSearch found_;
};

}  // namespace

ScheduleSearch search_schedules(const Subject& subject, const Trace& start, const Limits& limits,
                                const ScheduleBounds& bounds,
                                const std::function<void(const ScheduleSearch&)>& progress) {
  return ScheduleSearcher(subject, start, limits, bounds).run(progress);
}

}  // namespace reclaimsim::explore
