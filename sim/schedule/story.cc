#include "sim/schedule/story.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "sim/threads/scheduler.h"
#include "sim/trace/text.h"

namespace reclaimsim::schedule {
namespace {

std::string first_of_list(std::span<const std::string> items, std::size_t most) {
  const std::vector<std::string> shown(items.begin(),
                                       items.begin() + std::ptrdiff_t(std::min(items.size(), most)));
  return joined(shown, ", ") + (items.size() > most ? ", ..." : "");
}

std::string ending_words(const Turn& turn) {
  if (turn.end == Turn::End::paused) return "was paused " + turn.where;
  const std::string verb = turn.end == Turn::End::slept ? "slept" : "waited";
  return turn.where.empty() ? verb : verb + " in " + turn.where;
}

// Those that add or take a name tell most.
std::string changes_words(const Turn& turn) {
  std::vector<std::string> changes = turn.file_changes;
  const auto is_minor = [](const std::string& change) {
    return change.starts_with("write ") || change.starts_with("sync ");
  };
  if (!std::ranges::all_of(changes, is_minor)) std::erase_if(changes, is_minor);
  return changes.empty() ? "" : " (" + first_of_list(changes, 2) + ")";
}

class Teller {
 public:
  Teller(std::span<const Turn> turns, const Trace& trace) : turns_(turns), trace_(trace) {}

  std::vector<std::string> tell() {
    const std::vector<std::size_t> holds = telling_holds();
    for (const std::size_t hold : holds) tell_of_hold(hold);
    if (holds.empty()) tell_of_last_background_work();
    return std::move(lines_);
  }

 private:
  [[nodiscard]] std::size_t next_turn_of_same_thread(std::size_t index) const {
    std::size_t next = index + 1;
    while (next < turns_.size() && turns_[next].thread != turns_[index].thread) ++next;
    return next;
  }

  // Every pause, as far as there is room. Then the last sleeps in the middle of a thread's work:
  // where it first waits for a timer is where it rests.
  [[nodiscard]] std::vector<std::size_t> telling_holds() const {
    constexpr std::size_t kMostPauses = 4;
    constexpr std::size_t kMostSleeps = 2;
    std::vector<std::size_t> pauses;
    std::vector<std::size_t> sleeps;
    std::map<std::string_view, std::string_view> resting_places;
    for (std::size_t index = 0; index < turns_.size(); ++index) {
      const Turn& turn = turns_[index];
      if (turn.end == Turn::End::paused) pauses.push_back(index);
      if (turn.end != Turn::End::slept && turn.end != Turn::End::waited_with_timer) continue;
      const bool rests = resting_places.emplace(turn.thread, turn.where).first->second == turn.where;
      const std::size_t next = next_turn_of_same_thread(index);
      if (!rests && turn.thread != threads::kMainThread && next > index + 1 && next < turns_.size()) {
        sleeps.push_back(index);
      }
    }
    const auto keep_last = [](std::vector<std::size_t>& all, std::size_t most) {
      all.erase(all.begin(), all.end() - std::ptrdiff_t(std::min(all.size(), most)));
    };
    keep_last(pauses, kMostPauses);
    keep_last(sleeps, std::min(kMostSleeps, kMostPauses - pauses.size()));
    pauses.insert(pauses.end(), sleeps.begin(), sleeps.end());
    std::ranges::sort(pauses);
    return pauses;
  }

  [[nodiscard]] std::string when(const Turn& turn) const {
    if (turn.event > trace_.events.size()) return "as the world closed";
    const std::string words = fmt::format("in event {}", turn.event);
    if (turn.event == 0 || turn.thread != threads::kMainThread) return words;
    return fmt::format("{} (`{}`)", words, print_event(trace_.events[turn.event - 1]));
  }

  [[nodiscard]] std::string work_words(const Turn& turn) const {
    const std::string functions = first_of_list(turn.functions, 3);
    return fmt::format("{} ran{}{}{} {}", turn.thread, functions.empty() ? "" : " ", functions,
                       changes_words(turn), when(turn));
  }

  void tell_of_hold(std::size_t index) {
    constexpr std::size_t kMostBetween = 3;
    const Turn& held = turns_[index];
    lines_.push_back(fmt::format("{} {}, {}.", held.thread, ending_words(held), when(held)));
    const std::size_t next = next_turn_of_same_thread(index);
    std::vector<std::string> between;
    for (const Turn& other : turns_.subspan(index + 1, next - index - 1)) {
      std::string line = "  Meanwhile " + work_words(other) + ".";
      if (std::ranges::find(between, line) == between.end()) between.push_back(std::move(line));
    }
    if (const std::size_t count = between.size(); count > kMostBetween + 1) {
      between.resize(kMostBetween);
      between.push_back("  Then came " + counted(count - kMostBetween, "more turn") + ".");
    }
    lines_.insert(lines_.end(), between.begin(), between.end());
    if (next < turns_.size()) lines_.push_back("  Then " + work_words(turns_[next]) + ".");
  }

  void tell_of_last_background_work() {
    constexpr std::size_t kMostTurns = 5;
    const auto is_of_main = [](const Turn& turn) { return turn.thread == threads::kMainThread; };
    const std::span<const Turn> last = turns_.last(std::min(turns_.size(), kMostTurns));
    if (std::ranges::all_of(last, is_of_main)) return;
    lines_.emplace_back("No thread was paused. The last to run:");
    for (const Turn& turn : last) lines_.push_back("  " + work_words(turn) + ".");
  }

  std::span<const Turn> turns_;
  const Trace& trace_;
  std::vector<std::string> lines_;
};

}  // namespace

std::vector<std::string> tell_of_turns(std::span<const Turn> turns, const Trace& trace) {
  return Teller(turns, trace).tell();
}

std::string turn_words(const Turn& turn) {
  const std::string ran = turn.functions.empty() ? "ran" : "ran " + first_of_list(turn.functions, 4);
  return turn.end == Turn::End::finished ? ran : ran + ", and " + ending_words(turn);
}

}  // namespace reclaimsim::schedule
