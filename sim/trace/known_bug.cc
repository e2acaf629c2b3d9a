#include "sim/trace/known_bug.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

void read_properties(std::string text, KnownBug& bug) {
  std::ranges::replace(text, ',', ' ');
  const std::vector<Token> tokens = tokenize(text);
  if (tokens.empty()) throw InputError("`# breaks:` needs a property");
  for (const Token& token : tokens) bug.properties.push_back(lower_case(token.value));
}

void read_comment(const Subject& subject, std::string_view line, KnownBug& bug) {
  line = trimmed(line);
  const std::size_t colon = line.find(':');
  if (!line.starts_with('#') || colon == std::string_view::npos) return;
  const std::string key = lower_case(trimmed(line.substr(1, colon - 1)));
  const std::string_view text = trimmed(line.substr(colon + 1));
  if (key == "breaks") read_properties(std::string(text), bug);
  if (key == "says") {
    if (text.empty()) throw InputError("`# says:` needs some words of the failure's message");
    bug.phrases.emplace_back(text);
  }
  if (key == "within") {
    if (text.empty()) throw InputError("`# within:` needs the name of a function");
    bug.callers.emplace_back(text);
  }
  if (key == "repeats") {
    const std::string answer = lower_case(text);
    if (answer != "yes" && answer != "no")
      throw InputError("`# repeats:` takes yes or no, not " + cited(text));
    bug.repeats = answer == "yes";
  }
  if (key == "trigger") {
    bug.triggers.push_back(read_trigger(subject, text));
    if (!bug.triggers.back().is_in(subject, bug.trace)) {
      throw InputError("the finding's own trace lacks the trigger " + cited(text));
    }
  }
}

}  // namespace

bool KnownBug::describes(const Failure& failure) const {
  const auto is_said = [&](const std::string& phrase) {
    return failure.message.find(phrase) != std::string::npos;
  };
  const auto is_in_backtrace = [&](const std::string& function) {
    return std::any_of(
        std::ranges::find(failure.story, kBacktraceHeading), failure.story.end(),
        [&](const std::string& frame) { return frame.find(function) != std::string::npos; });
  };
  return (properties.empty() ||
          std::ranges::find(properties, lower_case(failure.property)) != properties.end()) &&
         (phrases.empty() || std::ranges::any_of(phrases, is_said)) &&
         (callers.empty() || std::ranges::any_of(callers, is_in_backtrace));
}

bool KnownBug::could_cause(const Subject& subject, const Trace& failing,
                           const Failure& failure) const {
  // What goes away with a planted bug is its doing, whichever property notices.
  const bool planted = !triggers[0].bug.empty();
  return (planted || describes(failure)) &&
         std::ranges::all_of(
             triggers, [&](const Trigger& trigger) { return trigger.is_in(subject, failing); });
}

KnownBug parse_known_bug(std::string_view bytes, const std::string& path,
                         std::span<const Subject> subjects) {
  std::vector<Subject> grammars(subjects.begin(), subjects.end());
  for (Subject& grammar : grammars) {
    grammar.cannot = nullptr;
    grammar.cannot_set = nullptr;
  }
  KnownBug bug{.path = path, .trace = parse_trace(bytes, path, grammars)};
  const Subject& subject = find_subject(grammars, bug.trace.subject);
  const std::string text = decode_text(bytes, path);
  std::string_view rest = text;
  for (std::size_t line = 1; !rest.empty(); ++line) {
    try {
      read_comment(subject, take_line(rest), bug);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}:{}: {}", printable(path), line, error.what()));
    }
  }
  if (!bug.repeats && (bug.properties.empty() || bug.phrases.empty())) {
    throw InputError(printable(path) +
                     ": with `# repeats: no` its trace cannot show the failure, so it needs `# "
                     "breaks:` and `# says:`");
  }
  if (bug.triggers.empty()) bug.triggers = evident_triggers(subject, bug.trace);
  if (bug.triggers.empty()) {
    throw InputError(printable(path) +
                     ": a finding with no setting and no event but settle would excuse anything");
  }
  return bug;
}

const KnownBug* likeliest_cause(std::span<const KnownBug> known, const Subject& subject,
                                const Trace& failing, const Failure& failure) {
  const auto closeness = [&](const KnownBug& bug) {
    return std::tuple(bug.trace == failing, !bug.phrases.empty() || !bug.callers.empty(),
                      bug.triggers.size());
  };
  const KnownBug* likeliest = nullptr;
  for (const KnownBug& bug : known) {
    if (!bug.could_cause(subject, failing, failure)) continue;
    if (likeliest == nullptr || closeness(bug) > closeness(*likeliest)) likeliest = &bug;
  }
  return likeliest;
}

}  // namespace reclaimsim
