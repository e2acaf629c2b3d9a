#include "properties/log/events/operation.h"

#include <fmt/core.h>

#include "properties/log/checks/checks.h"
#include "properties/log/explain/words.h"
#include "properties/log/state/settings.h"

namespace reclaimsim::log {
namespace {

std::string run_roll(const Rig& rig, const Event& /*event*/) {
  Budget::spend(rig.state.budget.rolls);
  const bool rolled = rig.target.roll().reply == model::Reply::ok;
  return std::string(reply_words(rolled ? model::Reply::ok : model::Reply::unavailable));
}

enum class Extent { step, pass };

template <Extent kExtent>
std::string run_service(const Rig& rig, const Event& event) {
  const auto service = named<target::Service>(target::kServiceNames, event.argument(0));
  const bool cleaner = service == target::Service::cleaner;
  const std::size_t pick = event.number("pick", 0);
  target::Step last = checked_step(rig, service, pick);
  if (!last.worked) return "idle";

  const auto pass_over = [&] {
    return cleaner && last.cleaner_next == target::CleanerStep::choose;
  };
  if (kExtent == Extent::pass) {
    const auto go_on = [&]() -> std::optional<target::Service> {
      if (pass_over()) return std::nullopt;
      last = checked_step(rig, service, pick);
      return last.worked ? std::optional(service) : std::nullopt;
    };
    rig.reporter.report(check_settles(go_on, rig.state.most_steps()));
  }
  if (!cleaner || pass_over()) return "done";
  return fmt::format("next: {}", target::kCleanerStepNames[raw(last.cleaner_next)]);
}

template <Extent kExtent>
Event draw_work(Drawer& draw) {
  const std::string service(
      target::kServiceNames[draw.choices.weighted(draw.habits.service_weights)]);
  return with_option({kExtent == Extent::step ? "step" : "pass", {service}}, "pick",
                     draw.choices.below(draw.habits.picks));
}

std::vector<Event> whole_pass(const Event& step) {
  return {{"pass", step.arguments, step.options}};
}

}  // namespace

target::Step checked_step(const Rig& rig, target::Service service, std::size_t pick) {
  target::Step step = rig.target.step(service, pick);
  step.worked = step.worked && !rig.target.stop();
  if (!step.worked) return step;
  for (const model::Key& key : step.moved) {
    rig.reporter.report(check_read(rig.state.store, key, rig.target.get(key)));
  }
  return step;
}

std::vector<Operation> background_operations() {
  constexpr auto kRole = EventSpec::Role::background;
  const std::vector<Field> service{choice_among("service", target::kServiceNames)};
  const std::vector<Field> pick{number_field("pick", 0, kMostCount)};
  return {{{"roll", {}, {}, kRole, "close the head segment and open a new one"},
           run_roll,
           {5},
           {},
           {},
           only_a_crash},
          {{"step", service, pick, kRole,
            "one step of a service, on its best piece of work or the next best `pick` places down"},
           run_service<Extent::step>,
           {20},
           draw_work<Extent::step>,
           {},
           whole_pass},
          {{"pass", service, pick, kRole,
            "step the cleaner to the end of its pass, or another service until it is idle"},
           run_service<Extent::pass>,
           {6, Topic::passes},
           draw_work<Extent::pass>,
           {},
           only_a_roll}};
}

}  // namespace reclaimsim::log
