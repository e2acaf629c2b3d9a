#include <algorithm>
#include <array>
#include <string>

#include "reclaimsim/disk.h"

namespace reclaimsim {
namespace {

// In the order of Fault::Kind.
constexpr std::array<std::string_view, 4> kFaultWords = {"kill", "power-loss", "io-error",
                                                         "disk-full"};
// In the order of Fault::On.
constexpr std::array<std::string_view, 6> kErrorWords = {"io-error",   "read-error", "sync-error",
                                                         "open-error", "list-error", "close-error"};
constexpr std::uint64_t kMostOperations = 1'000'000;
constexpr std::uint64_t kMostTear = 1'000'000;
constexpr std::uint64_t kSectorBytes = 512;

// A write is a few operations, a flush about ten, a checkpoint or a recovery dozens.
void draw_delay(Choices& choices, Event& event, std::initializer_list<std::uint64_t> reaches) {
  if (const std::uint64_t after = choices.below(choices.one_of(reaches))) {
    event.options["after"] = std::to_string(after);
  }
}

Event draw_reordering(Choices& choices) {
  Event event{.word = choices.one_in(3) ? "crash" : "fault", .arguments = {"power-loss"}};
  if (event.word == "fault") draw_delay(choices, event, {4, 16, 64});
  event.options["tear"] = std::to_string(choices.between(1, 999));
  event.options["reorder"] = choices.one_of({"names", "sectors", "all"});
  // Simulated files are far smaller than real ones, and many fit into one real sector.
  if (event.option("reorder") != "names" && choices.one_in(2)) event.options["sector"] = "16";
  return event;
}

Fault fault_of(const Event& event) {
  const std::string_view kind = event.argument(0);
  const std::string_view reorder = event.option("reorder");
  Fault fault{.tear = event.number("tear", 0),
              .reorders_names = reorder == "names" || reorder == "all",
              .stays_cached = event.option("cached") == "yes",
              .times = event.number("times", 0),
              .keeps_names = event.option("keeps") == "names",
              .writes_half = event.option("half") == "yes"};
  if (reorder == "sectors" || reorder == "all") {
    fault.reordered_sector_bytes = event.number("sector", kSectorBytes);
  }
  const auto* const word = std::find(kFaultWords.begin(), kFaultWords.end(), kind);
  if (word != kFaultWords.end()) fault.kind = static_cast<Fault::Kind>(word - kFaultWords.begin());
  if (const auto* const error = std::ranges::find(kErrorWords, kind); error != kErrorWords.end()) {
    fault.kind = Fault::Kind::io_error;
    fault.on = static_cast<Fault::On>(error - kErrorWords.begin());
  }
  return fault;
}

}  // namespace

std::vector<EventSpec> fault_events() {
  const Field tear = number_field("tear", 0, kMostTear);
  return {
      {.word = "crash",
       .arguments = {choice_field("kind", {"power-loss"}, Field::Count::optional)},
       .options = {tear},
       .role = EventSpec::Role::fault,
       .help = "kill and recover; power-loss also loses unsynced data, or with tear part of it"},
      {.word = "fault",
       .arguments = {choice_field("kind", {kFaultWords.begin(), kFaultWords.end()})},
       .options = {number_field("after", 0, kMostOperations), tear},
       .role = EventSpec::Role::fault,
       .help = "let `after` more file operations succeed, then strike inside whatever is running"},
  };
}

Event draw_fault_event(Choices& choices) {
  Event event{.word = choices.below(5) < 2 ? "crash" : "fault"};
  if (event.word == "fault") {
    constexpr std::array<std::uint32_t, kFaultWords.size()> kWeights = {3, 5, 1, 1};
    event.arguments.emplace_back(kFaultWords[choices.weighted(kWeights)]);
    draw_delay(choices, event, {4, 16, 64});
  } else if (!choices.one_in(3)) {
    event.arguments.emplace_back("power-loss");
  }
  if (event.argument(0) == "power-loss" && choices.one_in(2)) {
    event.options["tear"] = std::to_string(choices.between(1, 999));
  }
  return event;
}

std::vector<EventSpec> harsh_fault_events() {
  std::vector<EventSpec> events = fault_events();
  for (EventSpec& event : events) {
    event.options.push_back(choice_field("reorder", {"names", "sectors", "all"}));
    event.options.push_back(number_field("sector", 1, kMostOperations));
  }
  EventSpec& fault = events.back();
  fault.arguments[0].choices.insert(fault.arguments[0].choices.end(), {"read-error", "sync-error"});
  fault.options.push_back(number_field("times", 0, kMostOperations));
  fault.options.push_back(choice_field("cached", {"no", "yes"}));
  return events;
}

Event draw_harsh_fault_event(Choices& choices) {
  if (choices.below(5) < 2) return draw_reordering(choices);
  const std::string kind = choices.one_of({"io-error", "disk-full", "read-error", "sync-error"});
  Event event{.word = "fault", .arguments = {kind}};
  if (kind == "sync-error") {
    draw_delay(choices, event, {1, 4, 16});
    if (choices.one_in(2)) event.options["cached"] = "yes";
  } else {
    draw_delay(choices, event, {4, 16, 64});
  }
  if (kind == "io-error" || kind == "disk-full" || !choices.one_in(3)) {
    event.options["times"] = choices.one_of({"1", "1", "2", "5"});
  }
  return event;
}

std::string to_words(const Fault& fault) {
  if (fault.kind == Fault::Kind::kill) return "a kill";
  if (fault.kind == Fault::Kind::power_loss) return "a power loss";
  if (fault.kind == Fault::Kind::disk_full) return "a full disk";
  constexpr std::array kErrors = {"an I/O error",  "a read error",     "a failed sync",
                                  "a failed open", "a failed listing", "a failed close"};
  return kErrors.at(static_cast<std::size_t>(fault.on));
}

bool apply_fault_event(Disk& disk, const Event& event) {
  if (event.word != "crash" && event.word != "fault") return false;
  const Fault fault = fault_of(event);
  if (event.word == "crash") {
    disk.strike(fault);
  } else {
    disk.arm(fault, event.number("after", 0));
  }
  return true;
}

}  // namespace reclaimsim
