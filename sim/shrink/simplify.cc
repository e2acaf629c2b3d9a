// Passes that make values simpler: fewer options and settings, lower numbers, shorter lists, and
// earlier choices. Every candidate is strictly simpler than what it replaces, so they end.
#include <algorithm>
#include <set>

#include "sim/shrink/passes.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

// The smallest few, then ever closer to `number`, which finds a threshold by bisection.
std::vector<std::uint64_t> lower_numbers(std::uint64_t least, std::uint64_t number) {
  constexpr int kHalvings = 10;
  std::set<std::uint64_t> lower;
  if (number <= least) return {};
  for (std::uint64_t above = 0; above < std::min<std::uint64_t>(4, number - least); ++above) {
    lower.insert(least + above);
  }
  std::uint64_t gap = (number - least) / 2;
  for (int halving = 0; halving < kHalvings && gap > 0; ++halving, gap /= 2) {
    lower.insert(number - gap);
  }
  return {lower.begin(), lower.end()};
}

std::string list_text(const std::vector<std::uint64_t>& numbers) {
  std::vector<std::string> texts;
  texts.reserve(numbers.size());
  for (const std::uint64_t number : numbers) texts.push_back(std::to_string(number));
  return joined(texts, ",");
}

// The list less one half, then less one element, with its first `fixed` elements kept.
template <typename Element>
std::vector<std::vector<Element>> shorter_lists(const std::vector<Element>& list,
                                                std::size_t fixed) {
  std::vector<std::vector<Element>> shorter;
  const auto add_without = [&](std::size_t begin, std::size_t end) {
    std::vector<Element>& kept = shorter.emplace_back(list);
    kept.erase(kept.begin() + std::ptrdiff_t(begin), kept.begin() + std::ptrdiff_t(end));
  };
  if (list.size() < fixed + 2) return shorter;
  const std::size_t middle = (fixed + list.size()) / 2;
  add_without(middle, list.size());
  add_without(fixed, middle);
  for (std::size_t index = fixed; index < list.size(); ++index) add_without(index, index + 1);
  return shorter;
}

std::vector<std::string> simpler_values(const Field& field, const std::string& value) {
  std::vector<std::string> simpler;
  if (field.kind == Field::Kind::choice) {
    simpler.assign(field.choices.begin(),
                   std::find(field.choices.begin(), field.choices.end(), value));
  } else if (field.kind == Field::Kind::number || field.kind == Field::Kind::numbers) {
    const std::vector<std::uint64_t> numbers = to_numbers(value);
    for (const auto& list : shorter_lists(numbers, 0)) simpler.push_back(list_text(list));
    for (std::size_t index = 0; index < numbers.size(); ++index) {
      std::vector<std::uint64_t> list = numbers;
      for (const std::uint64_t lower : lower_numbers(field.least, numbers[index])) {
        list[index] = lower;
        simpler.push_back(list_text(list));
      }
    }
  }
  return simpler;
}

std::vector<Event> simpler_events(const EventSpec& spec, const Event& event) {
  std::vector<Event> simpler;
  for (const auto& option : event.options) simpler.emplace_back(event).options.erase(option.first);
  if (!event.arguments.empty()) {
    const Field::Count count = argument_field(spec, event.arguments.size() - 1).count;
    if (count == Field::Count::optional) simpler.emplace_back(event).arguments.pop_back();
    if (count == Field::Count::many) {
      for (auto& arguments : shorter_lists(event.arguments, spec.arguments.size() - 1)) {
        simpler.emplace_back(event).arguments = std::move(arguments);
      }
    }
  }
  for (std::size_t position = 0; position < event.arguments.size(); ++position) {
    for (auto& value : simpler_values(argument_field(spec, position), event.arguments[position])) {
      simpler.emplace_back(event).arguments[position] = std::move(value);
    }
  }
  for (const auto& [key, current] : event.options) {
    for (auto& value : simpler_values(option_field(spec, key), current)) {
      simpler.emplace_back(event).options[key] = std::move(value);
    }
  }
  return simpler;
}

bool is_power_loss(const Event& event) {
  return (event.word == "crash" || event.word == "fault") && event.argument(0) == "power-loss";
}

void try_keeping_names(Reduction& reduction) {
  for (std::size_t index = 0; index < reduction.size(); ++index) {
    const std::vector<Field>& options = reduction.spec(reduction.event(index)).options;
    if (is_power_loss(reduction.event(index)) &&
        std::ranges::find(options, "keeps", &Field::name) != options.end()) {
      reduction.attempt_edit([&](Trace& trace) { trace.events[index].options["keeps"] = "names"; });
    }
  }
}

// A pause is no easier to understand for saying less of where it is, and a power loss that keeps
// names shows that the failure needs no strict disk.
bool says_less(const Subject& subject, const Event& event, const Event& simpler) {
  if (is_power_loss(simpler) && event.option("keeps") != simpler.option("keeps")) return true;
  return is_pause(subject, event) &&
         (event.option("at") != simpler.option("at") || event.option("in") != simpler.option("in"));
}

bool simplify_event(Reduction& reduction, std::size_t index) {
  const Event event = reduction.event(index);
  for (const Event& simpler : simpler_events(reduction.spec(event), event)) {
    if (says_less(reduction.subject(), event, simpler)) continue;
    if (reduction.attempt_edit([&](Trace& trace) { trace.events[index] = simpler; })) return true;
  }
  return false;
}

void for_each_number(const Reduction& reduction, Trace& trace,
                     const std::function<void(const Field&, std::uint64_t&)>& visit) {
  const auto visit_value = [&](const Field& field, std::string& value) {
    if (field.kind != Field::Kind::number && field.kind != Field::Kind::numbers) return;
    std::vector<std::uint64_t> numbers = to_numbers(value);
    for (std::uint64_t& number : numbers) visit(field, number);
    value = list_text(numbers);
  };
  for (Event& event : trace.events) {
    const EventSpec& spec = reduction.spec(event);
    for (std::size_t position = 0; position < event.arguments.size(); ++position) {
      visit_value(argument_field(spec, position), event.arguments[position]);
    }
    for (auto& [key, value] : event.options) visit_value(option_field(spec, key), value);
  }
}

// A number may name something, as a part number does, and then has to change everywhere at once.
bool lower_shared_number(Reduction& reduction) {
  std::map<std::uint64_t, std::size_t> uses;
  Trace scratch = reduction.trace();
  for_each_number(reduction, scratch, [&](const Field&, std::uint64_t& number) { ++uses[number]; });
  for (const auto& use : uses) {
    if (use.second < 2) continue;
    for (const std::uint64_t lower : lower_numbers(0, use.first)) {
      Trace candidate = reduction.trace();
      for_each_number(reduction, candidate, [&](const Field& field, std::uint64_t& number) {
        if (number == use.first && lower >= field.least) number = lower;
      });
      if (reduction.attempt(std::move(candidate))) return true;
    }
  }
  return false;
}

bool simplify_setting(Reduction& reduction, const Field& field) {
  const auto found = reduction.trace().settings.find(field.name);
  if (found == reduction.trace().settings.end()) return false;
  if (reduction.attempt_edit([&](Trace& trace) { trace.settings.erase(field.name); })) return true;
  for (const std::string& value : simpler_values(field, found->second)) {
    if (reduction.attempt_edit([&](Trace& trace) { trace.settings[field.name] = value; })) {
      return true;
    }
  }
  return false;
}

}  // namespace

void remove_many_settings(Reduction& reduction) {
  constexpr std::size_t kFewSettings = 12;
  if (reduction.trace().settings.size() <= kFewSettings) return;
  for (const std::size_t chunk : {8, 3, 1}) {
    std::vector<std::string> keys;
    for (const auto& setting : reduction.trace().settings) keys.push_back(setting.first);
    for (std::size_t first = 0; first < keys.size(); first += chunk) {
      reduction.attempt_edit([&](Trace& trace) {
        for (std::size_t index = first; index < std::min(first + chunk, keys.size()); ++index)
          trace.settings.erase(keys[index]);
      });
    }
  }
}

void simplify_settings(Reduction& reduction) {
  reduction.attempt_edit([](Trace& trace) { trace.settings.clear(); });
  for (const SettingSpec& setting : reduction.subject().settings) {
    while (simplify_setting(reduction, setting.field)) {
    }
  }
  for (const auto& setting : Values(reduction.trace().settings)) {
    if (declared_setting(reduction.subject(), setting.first) != nullptr) continue;
    reduction.attempt_edit([&](Trace& trace) { trace.settings.erase(setting.first); });
  }
}

void simplify_events(Reduction& reduction) {
  try_keeping_names(reduction);
  // An option may be part of what names a thing, and then has to go from all events at once.
  std::set<std::string> keys;
  for (const Event& event : reduction.trace().events) {
    for (const auto& option : event.options) keys.insert(option.first);
  }
  for (const std::string& key : keys) {
    reduction.attempt_edit([&](Trace& trace) {
      for (Event& event : trace.events) {
        Event simpler = event;
        simpler.options.erase(key);
        if (!says_less(reduction.subject(), event, simpler)) event = std::move(simpler);
      }
    });
  }
  for (std::size_t index = 0; index < reduction.size();) {
    if (!simplify_event(reduction, index)) ++index;
  }
  while (lower_shared_number(reduction)) {
  }
}

}  // namespace reclaimsim
