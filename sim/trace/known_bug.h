// A finding: the trace of a bug that is understood, with comments that say how to recognise it.
// docs/known.md has the format.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/finding_head.h"
#include "sim/trace/trigger.h"

namespace reclaimsim {

// The line of a failure's story that its frames follow.
inline constexpr std::string_view kBacktraceHeading = "Its backtrace, innermost first:";

// What a finding's own trace has done, where that is found out only once a seed needs it.
struct LateTrial {
  std::uint64_t tries = 0;
  bool is_over = false;
  std::optional<Failure> failure = {};
  std::string input_error = {};
};

struct KnownBug {
  std::string path;
  Trace trace;
  std::vector<std::string> properties = {};  // from `# breaks:`
  std::vector<std::string> phrases = {};     // from `# says:`; none for any message
  std::vector<std::string> callers = {};     // from `# within:`; none for any backtrace
  std::vector<std::string> waypoints = {};   // from `# through:`
  std::vector<std::string> releases = {};    // on which it is said to fail
  std::vector<Trigger> triggers = {};
  Hash digest = {};              // of all that decides what it excuses
  bool repeats = true;           // from `# repeats:`
  bool is_avoided = true;        // false with `# avoided: no`
  bool states_triggers = false;  // or they are only what its trace happens to have
  FindingHead head = {};
  std::shared_ptr<LateTrial> late_trial = {};  // null if it was tried before the search
  bool is_foreign = false;  // in words that only another adapter knows, so only its head is read

  // Whether the failure has one of its properties, phrases and callers, where it names any.
  [[nodiscard]] bool describes(const Failure& failure) const;
  [[nodiscard]] bool awaits_trial() const { return late_trial && !late_trial->is_over; }
  [[nodiscard]] bool has_lost_trial() const;
  // Whether it could be the cause: it describes the failure, and the trace has all its triggers.
  [[nodiscard]] bool could_cause(const Subject& subject, const Trace& failing,
                                 const Failure& failure) const;
};

// Ignores Subject::cannot: a finding may need more than this release can do. Throws InputError.
KnownBug parse_known_bug(std::string_view bytes, const std::string& path,
                         std::span<const Subject> subjects);

KnownBug foreign_finding(std::string_view bytes, const std::string& path, FindingHead head);

// Of those that could be the cause and are not `cleared`, the one that is described most closely;
// or null.
const KnownBug* likeliest_cause(std::span<const KnownBug> known, const Subject& subject,
                                const Trace& failing, const Failure& failure,
                                std::span<const KnownBug* const> cleared = {});

}  // namespace reclaimsim
