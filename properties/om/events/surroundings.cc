// What happens to the server from outside: faults, time, upgrades, and a scenario's expectations.
#include <fmt/core.h>

#include "properties/om/checks/checks.h"
#include "properties/om/events/operation.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::om {
namespace {

std::string run_fault(Rig& rig, const Event& event) {
  const bool has_disk = rig.can("fault") && rig.ask(request::DiskFault{event}).ok();
  if (event.word == "fault") return has_disk ? "armed" : "there is no disk";
  ++rig.spent.crashes;
  restart_and_check(rig);
  return rig.failed() ? "failed" : "recovered";
}

std::string run_backup(Rig& rig, const Event& event) {
  return reply_of(rig.ask(request::BackUp{event.option("at") == "crash"}));
}

std::string run_restore(Rig& rig, const Event& /*event*/) {
  if (!rig.ask(request::Restore{}).ok()) return "there is no backup";
  restart_and_check(rig);
  return rig.failed() ? "failed" : "recovered";
}

std::string run_block_fault(Rig& rig, const Event& event) {
  rig.ask(request::BlockFault{event.arguments[0] == "lose-reply", event.number("after", 0),
                              event.number("count", 1)});
  return "armed";
}

std::string run_tick(Rig& rig, const Event& event) {
  const std::uint64_t hours = to_number(event.arguments[0]);
  rig.model.now = model::Hours{ordinal(rig.model.now) + hours};
  return reply_of(rig.ask(request::Tick{hours}));
}

std::string run_switch(Rig& rig, const Event& event) {
  if (event.word == "server") {
    rig.old_server = event.arguments[0] == "old";
  } else {
    rig.fallback = event.arguments[0] == "fallback";
  }
  return reply_of(rig.ask(request::Set{event.word, event.arguments[0]}));
}

std::string run_finalize(Rig& rig, const Event& /*event*/) {
  return reply_of(rig.submit(request::Finalize{}, {}, [](const Answer&) { return model::kOk; }));
}

std::string run_expect(Rig& rig, const Event& event) {
  const std::size_t held = rig.held_blocks.size();
  if (held == to_number(event.arguments[1])) return "ok";
  rig.fail(kExpect,
           fmt::format("the block service holds {} blocks, not {}", held, event.arguments[1]));
  return "failed";
}

Event draw_block_fault(Drawer& draw) {
  Event event{"block-fault", {draw.choices.one_of({"refuse", "lose-reply"})}};
  if (draw.choices.one_in(2)) event.options["after"] = std::to_string(draw.choices.between(1, 3));
  if (draw.choices.one_in(2)) event.options["count"] = std::to_string(draw.choices.between(2, 8));
  return event;
}

Event draw_tick(Drawer& draw) {
  return {"tick", {draw.choices.one_of({"168", "720", "1", "167"})}};
}

Event draw_switch_server(Drawer& draw) { return {"server", {draw.rig.old_server ? "new" : "old"}}; }

Event draw_switch_filter(Drawer& draw) {
  return {"reclaim", {draw.rig.fallback ? "interval" : "fallback"}};
}

Event draw_fault(Drawer& draw) {
  if (!draw.rig.can("fault")) return {"crash"};
  Event event = draw.swarm.draw_fault(draw.choices);
  if (draw.names.keeps_names && event.argument(0) == "power-loss") event.options["keeps"] = "names";
  return event;
}

}  // namespace

std::vector<Operation> surrounding_operations() {
  using Role = EventSpec::Role;
  std::vector<Operation> all = {
      {{"backup",
        {},
        {choice_field("at", {"now", "crash"})},
        Role::background,
        "copy the server's directory, as it is now or as the next crash leaves it"},
       run_backup},
      {{"restore", {}, {}, Role::fault, "start the server from that copy and the log"},
       run_restore},
      {{"block-fault",
        {choice_field("kind", {"refuse", "lose-reply"})},
        {number_field("after", 0, kMostCount), number_field("count", 1, kMostCount)},
        Role::fault,
        "the block service frees `after` (0) more versions, then fails on `count` (1)"},
       run_block_fault,
       {16, Topic::block_faults},
       draw_block_fault},
      {{"tick",
        {number_field("HOURS", 0, 10'000)},
        {},
        Role::request,
        "move the clock on; open keys expire after 168 hours, and uploads after 720"},
       run_tick,
       {10, Topic::expiry},
       draw_tick},
      {{"server",
        {choice_field("age", {"new", "old"})},
        {},
        Role::request,
        "change the setting `server`"},
       run_switch,
       {},
       draw_switch_server},
      {{"reclaim",
        {choice_field("mode", {"interval", "fallback"})},
        {},
        Role::request,
        "change the setting `reclaim`"},
       run_switch,
       {1, Topic::legacy},
       draw_switch_filter},
      {{"finalize", {}, {}, Role::request, "finalize the layout: uploads started later are V2"},
       run_finalize,
       {1, Topic::uploads}},
      {{"expect",
        {choice_field("what", {"blocks"}), number_field("N", 0, kMostBytes)},
        {},
        Role::check,
        "the block service holds N blocks"},
       run_expect},
  };
  for (EventSpec& spec : harsh_fault_events()) {
    all.push_back({std::move(spec), run_fault, {1, Topic::disk_faults}, draw_fault});
  }
  return all;
}

}  // namespace reclaimsim::om
