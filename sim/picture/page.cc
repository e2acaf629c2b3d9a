#include "sim/picture/page.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "sim/picture/scenes.h"
#include "sim/schedule/story.h"
#include "sim/search/executor.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace picture {
namespace {

constexpr std::string_view kPage =
#include "sim/picture/page.inc"
    ;

constexpr std::size_t kMostSteps = 300;
constexpr std::size_t kMostItems = 150;
constexpr std::size_t kMostLines = 20;  // of a story, or of one event's notes
constexpr std::size_t kMostLineBytes = 400;
constexpr std::size_t kMostTableBytes = 1'500'000;

// For printable text. With no '<' in it, the data cannot end the script element that holds it.
std::string json_string(std::string_view text) {
  std::string json = "\"";
  for (const char byte : text) {
    const bool special = byte == '"' || byte == '\\' || byte == '<';
    json += special ? fmt::format("\\u{:04x}", int{byte}) : std::string(1, byte);
  }
  return json + '"';
}

std::string json_line(std::string_view text) {
  return json_string(shortened(text, kMostLineBytes));
}

std::string json_list(const auto& elements, const auto& to_json) {
  std::string json = "[";
  for (const auto& element : elements) json.append(json.size() > 1 ? "," : "") += to_json(element);
  return json + "]";
}

std::string json_lines(std::vector<std::string> lines) {
  if (const std::size_t count = lines.size(); count > kMostLines) {
    lines.resize(kMostLines);
    lines.push_back("and " + counted(count - kMostLines, "more line"));
  }
  return json_list(lines, json_line);
}

// Most events leave most tables as they were, so each version of a table is written once.
class TablePool {
 public:
  [[nodiscard]] bool full() const { return json_.size() > kMostTableBytes; }
  [[nodiscard]] std::string json() const { return "[" + json_ + "]"; }

  std::string numbers_of(const std::vector<Table>& tables) {
    return json_list(tables, [&](const Table& table) { return std::to_string(number_of(table)); });
  }

 private:
  std::size_t number_of(const Table& table) {
    const auto cells = [](const auto& row) { return json_list(row, json_string); };
    const auto [entry, added] =
        numbers_.emplace(fmt::format(R"({{"title":{},"columns":{},"rows":{},"rows_left_out":{}}})",
                                     json_string(table.title), cells(table.columns),
                                     json_list(table.rows, cells), table.rows_left_out),
                         numbers_.size());
    if (added) json_.append(json_.empty() ? "" : ",\n") += entry->first;
    return entry->second;
  }

  std::map<std::string, std::size_t> numbers_;
  std::string json_;
};

struct Life {
  Mark mark;
  std::string states;  // a letter for each scene; page.js has their meaning
};

// In the order of birth. A scene that could not be taken is drawn as the one before it.
std::vector<Life> lives_in(std::span<const Scene> scenes, std::size_t length) {
  std::vector<Life> lives;
  std::map<std::pair<std::string_view, bool>, std::size_t> numbers;
  for (std::size_t at = 0; at < length && !scenes.empty(); ++at) {
    for (const Mark& mark : scenes[std::min(at, scenes.size() - 1)].marks) {
      const auto [entry, born] = numbers.try_emplace({mark.label, mark.line}, lives.size());
      if (born) lives.push_back({mark, std::string(length, ' ')});
      lives[entry->second].states[at] = mark.retained ? 'r' : 'l';
      lives[entry->second].mark.damaged |= mark.damaged;
    }
  }
  return lives;
}

// Keeps what is damaged, then what lived longest into the run, then the youngest.
void keep_most_telling(std::vector<Life>& lives) {
  if (lives.size() <= kMostItems) return;
  std::vector<std::tuple<bool, std::size_t, std::size_t>> ranks;
  ranks.reserve(lives.size());
  for (const Life& life : lives) {
    ranks.emplace_back(life.mark.damaged, life.states.find_last_not_of(' '), ranks.size());
  }
  std::sort(ranks.rbegin(), ranks.rend());
  for (const auto& rank : std::span(ranks).subspan(kMostItems)) {
    lives[std::get<2>(rank)].states.clear();
  }
  std::erase_if(lives, [](const Life& life) { return life.states.empty(); });
}

std::string life_json(const Life& life) {
  return fmt::format(R"({{"label":{},"line":{},"damaged":{},"life":"{}"}})",
                     json_line(life.mark.label), life.mark.line, life.mark.damaged, life.states);
}

std::string lane_fields(const Subject& subject, const Event& event) {
  const EventSpec& spec = event_spec(subject, event_spec_index(subject, event.word));
  std::string_view role = "request";
  std::string_view lane = "clients";
  if (spec.role == EventSpec::Role::check || event.word == kSettle) {
    role = "check";
    lane = "checks";
  } else if (spec.role == EventSpec::Role::fault) {
    role = "fault";
    lane = "faults";
  } else if (is_thread_event(subject, event)) {
    role = "background";
    lane = "schedule";
  } else if (spec.role == EventSpec::Role::background) {
    const bool named = !event.arguments.empty() && spec.arguments[0].kind == Field::Kind::choice;
    role = "background";
    lane = named ? event.arguments[0] : event.word;
  }
  return fmt::format(R"("role":"{}","lane":{})", role, json_line(lane));
}

std::string turns_json(std::span<const schedule::Turn> turns) {
  constexpr std::size_t kMostTurns = 12;  // of one event; the last are nearest to what came of it
  return json_list(turns.last(std::min(turns.size(), kMostTurns)), [](const schedule::Turn& turn) {
    return fmt::format(R"({{"thread":{},"did":{},"paused":{}}})", json_line(turn.thread),
                       json_line(turn_words(turn)), turn.end == schedule::Turn::End::paused);
  });
}

std::string failure_json(const std::optional<Failure>& failure) {
  if (!failure) return "null";
  return fmt::format(R"({{"property":{},"message":{},"story":{}}})", json_line(failure->property),
                     json_line(failure->message), json_lines(failure->story));
}

std::string setup_json(const Trace& trace) {
  std::vector<std::string> facts;
  if (!trace.bug.empty()) facts.push_back("bug " + trace.bug);
  for (const auto& [key, value] : trace.settings) facts.push_back(fmt::format("{}={}", key, value));
  return json_list(facts, json_line);
}

std::string run_json(const Subject& subject, const Trace& trace, std::span<const Step> steps,
                     const std::optional<Failure>& failure, Seconds hang_limit) {
  const std::size_t shown = std::min(trace.events.size(), kMostSteps);
  const std::size_t first = trace.events.size() - shown;
  const bool hangs = shown > 0 && failure && failure->property == kNoHang;
  const std::vector<Scene> scenes =
      take_scenes(subject, trace, first, trace.events.size() - (hangs ? 1 : 0), hang_limit);

  // From the end, so that the tables nearest the failure are the ones that fit.
  TablePool tables;
  std::vector<std::string> step_objects(shown);
  for (std::size_t index = shown; index-- > 0;) {
    const Event& event = trace.events[first + index];
    const Step step = first + index < steps.size() ? steps[first + index] : Step{};
    const Scene* after = index + 1 < scenes.size() ? &scenes[index + 1] : nullptr;
    const bool armed_fault_strikes = after != nullptr && scenes[index].fault_armed &&
                                     !after->fault_armed && event.word != kSettle;
    std::string& json = step_objects[index];
    json = fmt::format(R"({{"event":{},"reply":{},"notes":{},"crashes":{},{})",
                       json_line(print_event(event)), json_line(step.reply), json_lines(step.notes),
                       event.word == "crash" || armed_fault_strikes, lane_fields(subject, event));
    if (!step.turns.empty()) json += R"(,"turns":)" + turns_json(step.turns);
    if (after != nullptr && !tables.full()) {
      json += R"(,"model":)" + tables.numbers_of(after->model);
      json += R"(,"implementation":)" + tables.numbers_of(after->implementation);
    }
    json += "}";
  }

  std::vector<Life> lives = lives_in(scenes, shown + 1);
  const std::size_t all_lives = lives.size();
  keep_most_telling(lives);
  return fmt::format(
      "{{\"subject\":{},\"setup\":{},\"failure\":{},\"events_left_out\":{},\"items_left_out\":{},\n"
      "\"steps\":[{}],\n\"items\":{},\n\"tables\":{}}}",
      json_line(subject.name), setup_json(trace), failure_json(failure), first,
      all_lives - lives.size(), joined(step_objects, ",\n"), json_list(lives, life_json),
      tables.json());
}

}  // namespace
}  // namespace picture

std::string picture_page(const Subject& subject, const Trace& trace, std::span<const Step> steps,
                         const std::optional<Failure>& failure, Seconds hang_limit) {
  constexpr std::string_view kSlot = "@DATA@";
  std::string page(picture::kPage);
  return page.replace(page.find(kSlot), kSlot.size(),
                      picture::run_json(subject, trace, steps, failure, hang_limit));
}

}  // namespace reclaimsim
