#include "sim/trace/known_bug.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/trace/finding_comment.h"
#include "sim/trace/grammar.h"
#include "sim/trace/releases.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

constexpr std::string_view kNotAvoided = "# avoided: no";

void read_properties(std::string text, KnownBug& bug) {
  std::ranges::replace(text, ',', ' ');
  const std::vector<Token> tokens = tokenize(text);
  if (tokens.empty()) throw InputError("`# breaks:` needs a property");
  for (const Token& token : tokens) bug.properties.push_back(lower_case(token.value));
}

void take_comment(const Subject& subject, const FindingComment& comment, KnownBug& bug) {
  const auto& [key, text] = comment;
  if (key == "breaks") read_properties(text, bug);
  if (key == "says") {
    if (text.empty()) throw InputError("`# says:` needs some words of the failure's message");
    bug.phrases.emplace_back(text);
  }
  if (key == "within") {
    if (text.empty()) throw InputError("`# within:` needs the name of a function");
    bug.callers.emplace_back(text);
  }
  if (key == "through") {
    if (text.empty()) throw InputError("`# through:` needs some words of an event's note");
    bug.waypoints.push_back(text);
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

bool KnownBug::has_lost_trial() const {
  return late_trial && late_trial->is_over &&
         !(late_trial->failure && describes(*late_trial->failure));
}

bool KnownBug::could_cause(const Subject& subject, const Trace& failing,
                           const Failure& failure) const {
  // What goes away with a planted bug is its doing, whichever property notices.
  const bool planted = !triggers[0].bug.empty();
  return (planted || describes(failure)) && !has_lost_trial() &&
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
  FindingComments comments(subject);
  Hasher hasher;
  hasher.add(print_trace(bug.trace));
  for (std::size_t line = 1; !rest.empty(); ++line) {
    try {
      const std::string_view words = take_line(rest);
      if (const auto result = release_result_in(words); result && result->second) {
        bug.releases.push_back(result->first);
      }
      // Any other wording is prose, which does no harm: the finding is then avoided.
      if (lower_case(trimmed(words)) == kNotAvoided) {
        bug.is_avoided = false;
        hasher.add(kNotAvoided);
      }
      if (const std::optional<FindingComment> comment = comments.read(words)) {
        take_comment(subject, *comment, bug);
        hasher.add(comment->key + ":" + comment->text);
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}:{}: {}", printable(path), line, error.what()));
    }
  }
  bug.digest = hasher.finish();
  bug.head = read_finding_head(text);
  bug.states_triggers = !bug.triggers.empty();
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

KnownBug foreign_finding(std::string_view bytes, const std::string& path, FindingHead head) {
  KnownBug bug{.path = path, .trace = {}, .head = std::move(head), .is_foreign = true};
  const std::string text = decode_text(bytes, path);
  for (std::string_view rest = text; !rest.empty() && bug.trace.subject.empty();) {
    const std::string line = lower_case(trimmed(take_line(rest)));
    if (line.starts_with("subject")) bug.trace.subject = trimmed(line.substr(line.find('t') + 1));
  }
  return bug;
}

const KnownBug* likeliest_cause(std::span<const KnownBug> known, const Subject& subject,
                                const Trace& failing, const Failure& failure,
                                std::span<const KnownBug* const> cleared) {
  const auto closeness = [&](const KnownBug& bug) {
    return std::tuple(bug.trace == failing, !bug.phrases.empty() || !bug.callers.empty(),
                      bug.triggers.size());
  };
  const KnownBug* likeliest = nullptr;
  for (const KnownBug& bug : known) {
    if (std::ranges::find(cleared, &bug) != cleared.end() ||
        !bug.could_cause(subject, failing, failure)) {
      continue;
    }
    if (likeliest == nullptr || closeness(bug) > closeness(*likeliest)) likeliest = &bug;
  }
  return likeliest;
}

}  // namespace reclaimsim
