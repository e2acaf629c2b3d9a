// Events that no reader should notice. To the model they do nothing at all.
#include <fmt/core.h>

#include "properties/vsst/checks/checks.h"
#include "properties/vsst/events/operation.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

// A black box does not say which keys its work has touched.
void note_work(Rig& rig, const std::string& deed) {
  if (!rig.target->is_black_box()) return;
  rig.unaudited.emplace_back();
  rig.history.record(deed, {.keys = model::Range()});
}

std::string reply_to(Rig& rig, const Answer<Did>& answer, std::string_view call) {
  return rig.succeeded(answer.result, call) ? answer.value.value_or("idle") : kInterrupted;
}

// A service that the target lacks is always idle.
Answer<Did> step_named(Rig& rig, const std::string& name) {
  if (!rig.target->can(stepping(name))) return {};
  const std::optional<Service> service = service_named(name);
  Answer<Did> answer = service ? rig.target->step(*service) : rig.target->step_own(name);
  if (answer.value) note_work(rig, fmt::format("runs {}: {}", name, *answer.value));
  return answer;
}

void finish_compaction(Rig& rig) {
  check_step(rig);
  run_to_end(rig, {"compaction"},
             [](const Rig& now) { return !now.target->is_busy(Service::compaction); });
}

std::string apply_step(Rig& rig, const Event& event) {
  if (service_named(event.arguments[0]) == Service::checkpoint) return finish_checkpoint(rig);
  return reply_to(rig, step_named(rig, event.arguments[0]), "background work");
}

std::string start_compaction(Rig& rig, std::size_t level, const Event& event) {
  note_work(rig, "compacts");
  return reply_to(rig, rig.target->start_compaction(level, range_in(event)), "a compaction");
}

std::string apply_start_compaction(Rig& rig, const Event& event) {
  return start_compaction(rig, to_number(event.arguments[0]), event);
}

Event draw_step(Drawer& draw) {
  const std::vector<std::string> own = draw.rig.target->own_services();
  if (!own.empty() && draw.choices.one_in(draw.habits.own_service_odds))
    return {"step", {draw.choices.pick(own)}};
  const auto service = static_cast<Service>(draw.choices.weighted(draw.habits.service_weights));
  const model::Store& model = draw.rig.model;
  draw.is_aimless = (service == Service::checkpoint && !model.checkpoint_under_way) ||
                    (service == Service::ingest && model.prepared.empty()) ||
                    (service == Service::cleanup && !draw.rig.target->is_busy(service));
  return {"step", {std::string(shown_service(service))}};
}

Event draw_start_compaction(Drawer& draw) {
  return draw.with_range(
      {"start-compaction", {std::to_string(draw.choices.below(draw.rig.levels))}}, 2);
}

Event draw_compact(Drawer& draw) {
  Event event = draw.with_range({"compact"}, 2);
  if (draw.rig.levels > 1 && !draw.choices.one_in(3)) {
    event.options["level"] = std::to_string(draw.choices.below(draw.rig.levels));
  }
  return event;
}

std::vector<Event> all_the_work(const Event& /*event*/) { return {{"settle"}, {"compact"}}; }

std::vector<Event> whole_compaction(const Event& start) {
  Event whole{"compact", {}, start.options};
  whole.options["level"] = start.arguments[0];
  return {whole, {"compact"}};
}

}  // namespace

// settles: once faults stop, background work ends within `settle-steps`.
void run_to_end(Rig& rig, const std::vector<std::string>& services, bool (*is_over)(const Rig&)) {
  for (std::uint64_t steps = 0; !rig.interrupted() && !is_over(rig); ++steps) {
    const bool worked = std::ranges::any_of(services, [&](const std::string& service) {
      if (!rig.target->is_black_box()) rig.history.begin_step(service);
      const auto [result, did] = step_named(rig, service);
      return !rig.succeeded(result, "background work") || did.has_value();
    });
    if (!worked) break;
    check_step(rig);
    Recorder::progress();
    if (steps < rig.settle_steps) continue;
    rig.recorder.fail({"settles",
                       fmt::format("background work is still going after {} steps", steps),
                       rig.history.about({.keys = model::Range()})});
  }
  rig.history.begin_step("");
}

std::string apply_compact(Rig& rig, const Event& event) {
  finish_compaction(rig);
  if (!event.options.contains("level") && rig.target->can(kFlushes) && !rig.interrupted())
    apply_flush(rig, event);
  const std::size_t last = event.number("level", rig.levels - 1);
  for (std::size_t level = event.number("level", 0); level <= last && !rig.interrupted(); ++level) {
    start_compaction(rig, level, event);
    finish_compaction(rig);
  }
  if (rig.interrupted()) return kInterrupted;
  if (event.options.empty()) check_no_leak_after_full_compaction(rig);
  return "ok";
}

std::string apply_flush(Rig& rig, const Event& /*event*/) {
  if (!rig.succeeded(rig.target->flush(), "a flush")) return kInterrupted;
  rig.durability.sync();
  note_work(rig, "flushes");
  if (!rig.model.live.empty()) rig.target->holds_flushed_keys();
  return "ok";
}

std::vector<Operation> background_operations() {
  using enum EventSpec::Role;
  const Field level = number_field("level", 0, kMostLevels - 1);
  const Field service = choice_field("service", {kServiceNames.begin(), kServiceNames.end()});
  const Field counted = choice_field("what", {"tables", "virtual", "files", "zombies"});
  return {
      {{"flush", {}, {}, background, "write the memtable to level 0"},
       apply_flush,
       {3},
       {},
       {std::string(kFlushes)},
       all_the_work},
      {{"step",
        {service},
        {},
        background,
        "one step of a compaction, a flush or a checkpoint, one queued ingest or excise, or one "
        "file deletion"},
       apply_step,
       {28, {}, kit::kVital},
       draw_step,
       {},
       all_the_work},
      {{"start-compaction",
        {level},
        range_fields(),
        background,
        "pick a level's tables, for `step compaction`"},
       apply_start_compaction,
       {3},
       draw_start_compaction,
       {"start-compaction"},
       whole_compaction},
      {{"compact",
        {},
        range_fields({level}),
        background,
        "compact a level; with none, flush and compact them all"},
       apply_compact,
       {1},
       draw_compact,
       {"start-compaction"}},
      {{"expect",
        {counted, number_field("count", 0, 1'000'000)},
        {level},
        check,
        "count tables or virtual tables, in a level or in all; or SST files; or zombies"},
       check_expectation},
  };
}

}  // namespace reclaimsim::vsst
