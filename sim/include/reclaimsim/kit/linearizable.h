// Checks concurrent calls against a sequential model: each must seem to take effect at one moment
// between its start and its return.
//
//   const auto write = history.begin([=](Rows& rows) { rows[key] = value; });
//   const bool fits = store.put(key, value).ok() ? history.end(write) : history.cancel(write);
//
//   const auto read = history.begin();
//   const Rows found = store.read_all();
//   const bool fits = history.end(read, [=](const Rows& rows) { return rows == found; });
//
// It takes no lock, since Subject::threads runs one thread at a time. Its cost grows with the calls
// since the last moment when none was open, and exponentially with those that are open at once.
// Past a bound it gives up, and accepts everything: ask has_given_up(), and tell the recorder.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <utility>
#include <vector>

namespace reclaimsim::kit {

enum class CallId : std::size_t {};

// State is copyable, and compares with ==.
template <typename State>
class Linearizable {
 public:
  using Change = std::function<void(State&)>;
  // Whether a call's result fits the state just before its change. It is kept, and asked again.
  using Sight = std::function<bool(const State&)>;

  explicit Linearizable(State initial = {}) { states_.push_back(std::move(initial)); }

  // Before the call is made. From now on, its change may show.
  [[nodiscard]] CallId begin(Change change = {}) {
    calls_.push_back({.began = ++clock_, .change = std::move(change)});
    return CallId{first_id_ + calls_.size() - 1};
  }

  // For a call whose result is read later, as a snapshot's is: it has taken effect by now.
  void returned(CallId id) { at(id).returned = std::min(at(id).returned, ++clock_); }

  // The call has taken effect. False if no order of the calls so far explains all their results.
  [[nodiscard]] bool end(CallId id, Sight sight = {}) {
    returned(id);
    at(id).sight = std::move(sight);
    at(id).stage = Stage::ended;
    return check();
  }

  // The call was refused. False if what others saw needs its change.
  [[nodiscard]] bool cancel(CallId id) {
    at(id).stage = Stage::cancelled;
    return check();
  }

  // After end() has said no: the states that the calls before this one could have left for it.
  [[nodiscard]] std::vector<State> could_see(CallId id) const {
    std::vector<State> seen;
    Linearizable trial = *this;
    trial.at(id).sight = [&seen](const State& state) {
      add_once(seen, state);
      return false;
    };
    static_cast<void>(trial.outcomes(1));
    return seen;
  }

  // What the state may be now, if each open call has taken effect or never will, as at a crash.
  // None once it has given up.
  [[nodiscard]] std::vector<State> states() const { return outcomes(kNever); }

  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

  // Forgets all calls, whose ids are then void, and goes on from any of these states.
  void restart(std::vector<State> states) {
    states_ = std::move(states);
    first_id_ += calls_.size();
    calls_.clear();
  }

 private:
  static constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();
  static constexpr std::size_t kMostComparisons = 500'000;
  enum class Stage { open, ended, cancelled };
  struct Call {
    std::size_t began;
    std::size_t returned = kNever;
    Stage stage = Stage::open;
    Change change = {};
    Sight sight = {};
  };
  using Done = std::vector<bool>;  // of each call

  static bool add_once(std::vector<State>& states, const State& state) {
    if (std::ranges::find(states, state) != states.end()) return false;
    states.push_back(state);
    return true;
  }

  Call& at(CallId id) { return calls_.at(static_cast<std::size_t>(id) - first_id_); }

  bool check() {
    if (has_given_up_) return true;
    const bool any_open = std::ranges::count(calls_, Stage::open, &Call::stage) > 0;
    std::vector<State> states = outcomes(any_open ? 1 : kNever);
    if (has_given_up_ || states.empty()) return has_given_up_;
    if (!any_open) restart(std::move(states));
    return true;
  }

  // No call that began later than this can come next.
  [[nodiscard]] std::size_t first_return(const Done& done) const {
    std::size_t first = kNever;
    for (std::size_t index = 0; index < calls_.size(); ++index) {
      if (done[index] || calls_[index].stage != Stage::ended) continue;
      first = std::min(first, calls_[index].returned);
    }
    return first;
  }

  // The states after those orders that hold every ended call; the first `most` of them.
  [[nodiscard]] std::vector<State> outcomes(std::size_t most) const {
    std::vector<State> found;
    std::map<Done, std::vector<State>> visited;
    std::vector<std::pair<Done, State>> stack;
    stack.reserve(states_.size());
    for (const State& state : states_) stack.emplace_back(Done(calls_.size()), state);
    for (std::size_t comparisons = 0; !stack.empty() && found.size() < most;) {
      has_given_up_ = has_given_up_ || comparisons > kMostComparisons;
      if (has_given_up_) return {};
      const auto [done, state] = std::move(stack.back());
      stack.pop_back();
      const std::size_t deadline = first_return(done);
      if (deadline == kNever) add_once(found, state);
      for (std::size_t index = 0; index < calls_.size() && calls_[index].began < deadline;
           ++index) {
        const Call& call = calls_[index];
        const bool matters =
            call.stage == Stage::ended || (call.stage == Stage::open && call.change);
        if (done[index] || !matters || (call.sight && !call.sight(state))) continue;
        std::pair<Done, State> next(done, state);
        next.first[index] = true;
        if (call.change) call.change(next.second);
        std::vector<State>& alike = visited[next.first];
        comparisons += alike.size() + 1;
        if (add_once(alike, next.second)) stack.push_back(std::move(next));
      }
    }
    return found;
  }

  std::vector<State> states_;  // before the first of `calls_`
  std::vector<Call> calls_;
  std::size_t first_id_ = 0;
  std::size_t clock_ = 0;
  mutable bool has_given_up_ = false;
};

}  // namespace reclaimsim::kit
