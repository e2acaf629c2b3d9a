// The server's own work, which happens only when an event says so.
#include <fmt/core.h>

#include <algorithm>

#include "properties/om/checks/checks.h"
#include "properties/om/events/operation.h"
#include "properties/om/target/service.h"

namespace reclaimsim::om {
namespace {

Service service_of(const Event& event) { return service_named(event.arguments[0]).value(); }

std::string run_flush(Rig& rig, const Event& event) {
  return fmt::format("{} flushed", rig.ask(request::Flush{limit_of(event, "count")}).count);
}

std::string run_step(Rig& rig, const Event& event) {
  if (!event.options.contains("until")) return take_step(rig, service_of(event)).did;
  return step_until(rig, service_of(event), event.option("until")).did;
}

std::string run_pass(Rig& rig, const Event& event) {
  const Service service = service_of(event);
  flush_all(rig);
  Step last = step_until(rig, service, {});
  flush_all(rig);
  if (last.state == Step::State::idle) check_nothing_left_to_expire(rig, service);
  return std::move(last.did);
}

std::string run_flush_memtables(Rig& rig, const Event& /*event*/) {
  return reply_of(rig.ask(request::FlushMemtables{}));
}

std::string run_compact(Rig& rig, const Event& event) {
  return reply_of(rig.ask(request::Compact{std::string(event.argument(0))}));
}

std::string run_prune_dag(Rig& rig, const Event& event) {
  return reply_of(rig.ask(request::PruneDag{event.number("keep", 0)}));
}

std::string run_trim_log(Rig& rig, const Event& /*event*/) {
  return reply_of(rig.ask(request::TrimLog{}));
}

Event draw_flush(Drawer& draw) {
  Event event{"flush"};
  if (draw.choices.one_in(5)) event.options["count"] = std::to_string(draw.choices.between(1, 6));
  return event;
}

Event draw_compact(Drawer& draw) {
  return draw.choices.one_in(3) ? Event{"compact", {draw.bucket_name}} : Event{"compact"};
}

Event draw_prune_dag(Drawer& draw) {
  Event event{"prune-dag"};
  if (draw.choices.one_in(2)) event.options["keep"] = draw.choices.one_of({"1", "2"});
  return event;
}

std::vector<Event> longer_steps(const Event& event) {
  std::vector<Event> events = {{"pass", event.arguments}};
  for (const std::string_view step : steps_of(service_of(event))) {
    events.push_back({"step", event.arguments, {{"until", std::string(step)}}});
  }
  return events;
}

}  // namespace

std::vector<Operation> background_operations() {
  using enum EventSpec::Role;
  Field service = choice_field("SERVICE", {});
  std::vector<std::string> steps;
  for (const Service each : kServices) {
    service.choices.emplace_back(word_of(each));
    for (const std::string_view step : steps_of(each)) {
      if (std::ranges::find(steps, step) == steps.end()) steps.emplace_back(step);
    }
  }
  return {
      {{"flush",
        {},
        {number_field("count", 1, kMostCount)},
        background,
        "commit pending transactions to RocksDB: all, or the oldest `count`"},
       run_flush,
       {30},
       draw_flush},
      {{"step",
        {service},
        {choice_field("until", steps)},
        background,
        "one step of a service, or all of its pass up to and including the step `until`"},
       run_step,
       {},
       {},
       {},
       longer_steps},
      {{"pass", {service}, {}, background, "flush, run a service to the end of its pass, flush"},
       run_pass},
      {{"flush-memtables", {}, {}, background, "RocksDB writes its memtables to SST files"},
       run_flush_memtables,
       {3, Topic::diffs}},
      {{"compact",
        {name_field("B", Field::Count::optional)},
        {},
        background,
        "RocksDB compacts the active store, or one bucket's range of it"},
       run_compact,
       {3, Topic::diffs},
       draw_compact},
      {{"prune-dag",
        {},
        {number_field("keep", 0, kMostCount)},
        background,
        "forget all but the last `keep` (0) of RocksDB's compactions"},
       run_prune_dag,
       {3, Topic::diffs},
       draw_prune_dag},
      {{"trim-log", {}, {}, background, "sync RocksDB, and drop the log up to what it holds"},
       run_trim_log,
       {1}},
  };
}

}  // namespace reclaimsim::om
