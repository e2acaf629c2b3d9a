#include "sim/schedule/story.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "sim/threads/scheduler.h"
#include "sim/trace/text.h"

namespace reclaimsim::schedule {
namespace {

std::string first_of_list(std::span<const std::string> items, std::size_t most) {
  const std::vector<std::string> shown(
      items.begin(), items.begin() + std::ptrdiff_t(std::min(items.size(), most)));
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

// Turns of one thread that only the harness's own kept apart become one.
std::vector<Turn> merged(std::span<const Turn> turns) {
  std::vector<Turn> all;
  for (const Turn& turn : turns) {
    const bool continues = !all.empty() && all.back().thread == turn.thread &&
                           all.back().event == turn.event && all.back().end != Turn::End::paused;
    if (!continues) {
      all.push_back(turn);
      continue;
    }
    Turn& whole = all.back();
    for (const std::string& function : turn.functions) {
      if (std::ranges::count(whole.functions, function) == 0) whole.functions.push_back(function);
    }
    whole.file_changes.insert(whole.file_changes.end(), turn.file_changes.begin(),
                              turn.file_changes.end());
    whole.end = turn.end;
    whole.where = turn.where;
  }
  return all;
}

class Teller {
 public:
  Teller(std::span<const Turn> turns, const Trace& trace) : turns_(merged(turns)), trace_(trace) {}

  [[nodiscard]] std::vector<std::string> tell() const {
    const std::set<std::size_t> holds = telling_holds();
    return holds.empty() ? last_turns() : turns_around(holds);
  }

 private:
  // Where a thread first waits for a timer is where it rests between its rounds of work.
  [[nodiscard]] bool sleeps_amid_work(std::size_t index) const {
    const Turn& turn = turns_[index];
    const auto is_timed_wait = [&](const Turn& each) {
      return each.thread == turn.thread &&
             (each.end == Turn::End::slept || each.end == Turn::End::waited_with_timer);
    };
    if (turn.thread == threads::kMainThread || !is_timed_wait(turn)) return false;
    const Turn& rest = *std::ranges::find_if(turns_, is_timed_wait);
    const std::span later = std::span(turns_).subspan(index + 1);
    const auto next = std::ranges::find(later, turn.thread, &Turn::thread);
    return (rest.end != turn.end || rest.where != turn.where) && next != later.begin() &&
           next != later.end();
  }

  // The last pauses, and the last sleeps if there is room.
  [[nodiscard]] std::set<std::size_t> telling_holds() const {
    constexpr std::size_t kMostHolds = 4;
    constexpr std::size_t kMostSleeps = 2;
    std::set<std::size_t> holds;
    for (std::size_t index = turns_.size(); index-- > 0 && holds.size() < kMostHolds;) {
      if (turns_[index].end == Turn::End::paused) holds.insert(index);
    }
    const std::size_t most = std::min(kMostHolds, holds.size() + kMostSleeps);
    for (std::size_t index = turns_.size(); index-- > 0 && holds.size() < most;) {
      if (sleeps_amid_work(index)) holds.insert(index);
    }
    return holds;
  }

  [[nodiscard]] std::string when(const Turn& turn) const {
    if (turn.event > trace_.events.size()) return "as the world closed";
    std::string words = fmt::format("in event {}", turn.event);
    if (turn.thread != threads::kMainThread) return words;
    return fmt::format("{} (`{}`)", words, print_event(trace_.events[turn.event - 1]));
  }

  [[nodiscard]] std::string work_words(const Turn& turn) const {
    const std::string functions = first_of_list(turn.functions, 3);
    return fmt::format("{} ran{}{}{} {}", turn.thread, functions.empty() ? "" : " ", functions,
                       changes_words(turn), when(turn));
  }

  [[nodiscard]] std::vector<std::string> turns_around(const std::set<std::size_t>& holds) const {
    constexpr std::size_t kMostInARow = 3;
    std::vector<std::string> lines;
    std::set<std::string_view> held;
    std::size_t in_a_row = 0;
    for (std::size_t index = *holds.begin(); index < turns_.size(); ++index) {
      const Turn& turn = turns_[index];
      const bool goes_on = held.erase(turn.thread) > 0;
      const std::string opening = goes_on ? "Then " : held.empty() ? "" : "Meanwhile ";
      if (holds.contains(index)) {
        held.insert(turn.thread);
        lines.push_back(opening + work_words(turn) + ", and " + ending_words(turn) + ".");
        in_a_row = 0;
      } else if (goes_on) {
        lines.push_back(opening + work_words(turn) + ".");
        in_a_row = 0;
      } else if (!held.empty() && ++in_a_row <= kMostInARow) {
        lines.push_back(opening + work_words(turn) + ".");
      } else if (!held.empty() && in_a_row == kMostInARow + 1) {
        lines.emplace_back("More turns followed, which `replay` lists.");
      }
    }
    return lines;
  }

  [[nodiscard]] std::vector<std::string> last_turns() const {
    constexpr std::size_t kMostTurns = 6;
    const auto is_of_main = [](const Turn& turn) { return turn.thread == threads::kMainThread; };
    const std::span<const Turn> last = std::span(turns_).last(std::min(turns_.size(), kMostTurns));
    if (std::ranges::all_of(last, is_of_main)) return {};
    std::vector<std::string> lines = {"No thread was paused. The last to run:"};
    for (const Turn& turn : last) lines.push_back("  " + work_words(turn) + ".");
    return lines;
  }

  std::vector<Turn> turns_;
  const Trace& trace_;
};

}  // namespace

std::vector<std::string> tell_of_turns(std::span<const Turn> turns, const Trace& trace) {
  return Teller(turns, trace).tell();
}

std::string turn_words(const Turn& turn) {
  const std::string ran =
      turn.functions.empty() ? "ran" : "ran " + first_of_list(turn.functions, 4);
  return turn.end == Turn::End::finished ? ran : ran + ", and " + ending_words(turn);
}

}  // namespace reclaimsim::schedule
