#include "sim/search/applicability.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/search/interrupt.h"
#include "sim/search/triage.h"
#include "sim/trace/grammar.h"
#include "sim/trace/releases.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

class ApplicabilityJudge {
 public:
  ApplicabilityJudge(const Subject& subject, KnownBug bug, const Usage& usage, Worker& worker)
      : subject_(subject), bug_(std::move(bug)), usage_(usage), worker_(worker) {}

  Applicability judge() {
    using enum Applicability::Kind;
    for (const Trigger& trigger : bug_.triggers) {
      if (!bug_.states_triggers || !is_ruled_out(trigger)) continue;
      return {cannot_apply,
              fmt::format("it needs `{}`, and {}", print_trigger(trigger), obstacles_to(trigger))};
    }
    const Result own = run(bug_.trace);
    if (!own.failure || !bug_.describes(*own.failure)) return judge_unseen(own);
    if (bug_.properties.empty()) bug_.properties = {lower_case(own.failure->property)};

    constexpr std::size_t kMostVariants = 16;
    std::size_t tried = 0;
    for (const Values& variant : usage_.configuration.variants) {
      const Trace trace = as_this_user(variant);
      if (missing_in(trace) != nullptr || ++tried > kMostVariants) continue;
      if (std::optional<Trace> witness = find_witness(trace)) {
        return {applies, "its trace fails with these options" + conditions_of(*witness, variant),
                std::move(witness)};
      }
    }
    if (tried > 0) {
      return {unknown,
              "nothing rules it out, though its trace does not show it with these options"};
    }
    const Trigger& missing = *missing_in(as_this_user(usage_.configuration.variants[0]));
    return {unknown, fmt::format("its trace needs `{}`; it was not tried, and is not ruled out",
                                 print_trigger(missing))};
  }

 private:
  Result run(const Trace& trace) {
    Result result = worker_.run({.trace = trace}).value_or(Result());
    if (!result.harness_error.empty()) {
      throw HarnessError(printable(bug_.path) + ": " + result.harness_error);
    }
    return result;
  }

  [[nodiscard]] bool is_ruled_out(const Trigger& trigger) const {
    const auto is_out_of_reach = [&](const Values& variant) {
      const auto is_settled = [&](const Trigger::Setting& setting) {
        const Configuration::Basis basis = usage_.basis(setting.key);
        return variant.contains(setting.key) && basis != Configuration::Basis::guessed &&
               basis != Configuration::Basis::scaled &&
               (!subject_.native || !subject_.native->rules_out ||
                subject_.native->rules_out(setting.key, variant));
      };
      return std::ranges::all_of(trigger.settings, is_settled) &&
             !trigger.is_in(subject_, {.subject = {}, .settings = variant});
    };
    // As an event, a pattern matches only what takes in all of it.
    const auto is_left_out = [&](const Event& pattern) { return usage_.leaves_out(pattern); };
    return trigger.bug.empty() && std::ranges::all_of(trigger.events, is_left_out) &&
           std::ranges::all_of(usage_.configuration.variants, is_out_of_reach);
  }

  [[nodiscard]] std::string obstacles_to(const Trigger& trigger) const {
    std::vector<std::string> obstacles;
    for (const Trigger::Setting& setting : trigger.settings) {
      const bool is_implied = usage_.basis(setting.key) == Configuration::Basis::implied;
      const std::string text =
          fmt::format("{} {}={}", is_implied ? "the file implies" : "you have", setting.key,
                      usage_.configuration.variants[0].at(setting.key));
      if (std::ranges::count(obstacles, text) == 0) obstacles.push_back(text);
    }
    if (!trigger.events.empty()) obstacles.emplace_back("--without leaves such events out");
    return joined(obstacles, ", and ");
  }

  [[nodiscard]] Applicability judge_unseen(const Result& own) const {
    using enum Applicability::Kind;
    if (!own.input_error.empty()) return {unknown, "its trace cannot run here: " + own.input_error};
    if (!bug_.repeats) return {unknown, "it strikes by chance, so a replay settles nothing"};
    // A fix has a number, as in #10955 or HDDS-15860.
    const std::string& status = bug_.head.status;
    const bool names_fix =
        status.starts_with("fixed") && status.find_first_of("0123456789") != std::string::npos;
    if (!own.failure && names_fix && is_at_least(subject_.system, bug_.head.gone_in)) {
      return {cannot_apply, fmt::format("it is fixed from {} on", bug_.head.gone_in)};
    }
    return {unknown, fmt::format("its trace {} on this release, and it names no fix that this has",
                                 own.failure ? "fails otherwise" : "passes")};
  }

  [[nodiscard]] Trace as_this_user(const Values& variant) const {
    Trace trace = bug_.trace;
    usage_.impose(subject_, variant, {Configuration::Basis::scaled}, trace.settings);
    std::erase_if(trace.events, [&](const Event& event) { return !usage_.may_draw(event); });
    return trace;
  }

  [[nodiscard]] const Trigger* missing_in(const Trace& trace) const {
    const auto missing = std::ranges::find_if_not(
        bug_.triggers, [&](const Trigger& trigger) { return trigger.is_in(subject_, trace); });
    return missing == bug_.triggers.end() ? nullptr : &*missing;
  }

  bool shows_bug(const Trace& trace) {
    Result result = run(trace);
    if (!result.failure || !bug_.could_cause(subject_, result.trace, *result.failure)) return false;
    Triage triage(subject_, {&bug_, 1}, std::move(result));
    while (const std::optional<Job> question = triage.question()) {
      std::optional<Result> answer = worker_.run(*question);
      if (!answer) return false;
      triage.answer(std::move(*answer));
    }
    return triage.cause() != nullptr;
  }

  // Other options make other file operations, so the last fault is also tried at other moments.
  std::optional<Trace> find_witness(Trace trace) {
    constexpr int kMostOperations = 32;
    if (shows_bug(trace)) return trace;
    const auto fault =
        std::find_if(trace.events.rbegin(), trace.events.rend(),
                     [](const Event& each) { return each.options.contains("after"); });
    if (fault == trace.events.rend() || fault->word != "fault") return std::nullopt;
    for (int after = 0; after <= kMostOperations; ++after) {
      fault->options["after"] = std::to_string(after);
      if (shows_bug(trace)) return trace;
    }
    return std::nullopt;
  }

  // What the witness sets that the user has not said.
  static std::string conditions_of(const Trace& witness, const Values& variant) {
    std::vector<std::string> own;
    for (const auto& [key, value] : witness.settings) {
      const auto given = variant.find(key);
      if (given == variant.end() || given->second != value)
        own.push_back(fmt::format("{}={}", key, value));
    }
    return own.empty() ? "" : " and its own " + joined(own, ", ");
  }

  const Subject& subject_;
  KnownBug bug_;
  const Usage& usage_;
  Worker& worker_;
};

}  // namespace

std::string_view Applicability::word() const {
  if (kind == Kind::applies) return "applies";
  return kind == Kind::unknown ? "unknown" : "cannot-apply";
}

std::optional<Applicability> judge_applicability(const Subject& subject, const KnownBug& bug,
                                                 const Usage& usage, Worker& worker) {
  Applicability result = ApplicabilityJudge(subject, bug, usage, worker).judge();
  if (interruption() != 0) return std::nullopt;
  return result;
}

}  // namespace reclaimsim
