// The model of a store with a log: a crash keeps every synced write, and some prefix of the rest.
// It holds one copy of your model's State for each such prefix, so keep states small.
//
//   model.write([&](Rows& rows) { rows[key] = value; });
//   if (store.put(key, value).ok() && !disk.struck()) synced ? model.sync() : model.acknowledge();
//   ...after a crash and its recovery:
//   if (!model.recover(Loss::power, store.read_all())) recorder.fail({"recovers", "..."});
#pragma once

#include <cstddef>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

namespace reclaimsim {

enum class Loss {
  process,      // what the process had not handed to the operating system is at risk
  failed_sync,  // all that was not synced is at risk, and what survives is still not synced
  power,        // all that was not synced is at risk
};

// State is copyable, and compares with ==.
template <typename State>
class Prefixes {
 public:
  explicit Prefixes(State initial = {}) { states_.push_back(std::move(initial)); }

  // With every write applied: what a read must see.
  [[nodiscard]] const State& latest() const { return states_.back(); }

  // One atomic write, `void change(State&)`. Any crash may lose it until it is acknowledged.
  template <typename Change>
  void write(const Change& change) {
    State next = latest();
    change(next);
    states_.push_back(std::move(next));
  }

  // The writes so far outlive the process.
  void acknowledge() { acknowledged_ = states_.size() - 1; }

  // The writes so far outlive a power loss.
  void sync() { forget_first(states_.size() - 1); }

  // So does the shortest prefix of them for which `bool holds(const State&)`.
  template <typename Predicate>
  void sync_until(const Predicate& holds) {
    std::size_t count = 0;
    while (count + 1 < states_.size() && !holds(states_[count])) ++count;
    forget_first(count);
  }

  // A durable change that goes round the log and syncs nothing else, as creating a table may.
  template <typename Change>
  void bypass(const Change& change) {
    for (State& state : states_) change(state);
  }

  // The same, for one that was interrupted: recovery may find it done or not.
  template <typename Change>
  void maybe_bypass(const Change& change) {
    std::vector<State> both;
    for (State& state : states_) {
      both.push_back(state);
      change(state);
      both.push_back(std::move(state));
    }
    states_ = std::move(both);
    acknowledged_ *= 2;
  }

  // What a recovery may find, oldest first. Never empty.
  [[nodiscard]] std::span<const State> allowed(Loss loss) const {
    return std::span(states_).subspan(loss == Loss::process ? acknowledged_ : 0);
  }

  // Goes on from `found`. Returns false, and changes nothing, if that is not allowed. What was
  // unsynced when a process died is still unsynced.
  [[nodiscard]] bool recover(Loss loss, const State& found) {
    const std::size_t first = states_.size() - allowed(loss).size();
    for (std::size_t count = states_.size(); count > first; --count) {
      if (!(states_[count - 1] == found)) continue;
      states_.erase(states_.begin() + static_cast<std::ptrdiff_t>(count), states_.end());
      acknowledge();
      if (loss == Loss::power) sync();
      return true;
    }
    return false;
  }

 private:
  void forget_first(std::size_t count) {
    // Not erase(), in which g++ 14 sees a read past the end where there is none.
    const std::span<State> kept = std::span(states_).subspan(count);
    states_ = std::vector<State>(std::move_iterator(kept.begin()), std::move_iterator(kept.end()));
    acknowledged_ = acknowledged_ > count ? acknowledged_ - count : 0;
  }

  std::vector<State> states_;     // the first is synced, and each adds one write
  std::size_t acknowledged_ = 0;  // the index of the first that a kill may leave
};

}  // namespace reclaimsim
