#include "properties/log/own/narrator.h"

#include <fmt/core.h>

#include <utility>

#include "properties/log/own/terms.h"

namespace reclaimsim::log {
namespace {

std::string about_segment(const Fact& fact) {
  using Kind = Happening::Kind;
  const std::string segment = to_string(fact.what.segment);
  const std::uint32_t backup = number(fact.what.backup);
  switch (fact.what.kind) {
    case Kind::opened:
      return fmt::format("segment {} became the head", segment);
    case Kind::compacted:
      return fmt::format("the compactor rewrote segment {} in memory, and not on the backups",
                         segment);
    case Kind::demanded:
      return fmt::format("the head's backups were told that segment {} is at segment version {}",
                         segment, number(fact.what.version));
    case Kind::retired:
      return fmt::format("segment {} left the log", segment);
    case Kind::replicated:
      return fmt::format("backup {} got a replica of segment {}", backup, segment);
    case Kind::missed:
      return fmt::format("backup {} was down and missed an update to segment {}", backup, segment);
    case Kind::freed:
      return fmt::format("{} deleted the replica of segment {} on backup {}", fact.actor(), segment,
                         backup);
    case Kind::head_found:
      return fmt::format("recovery took segment {} on backup {} for the head", segment, backup);
    case Kind::refused:
      return fmt::format("recovery refused the replica of segment {} on backup {}, since {}",
                         segment, backup, fact.what.reason);
    default:
      break;
  }
  if (fact.what.version == fact.what.wanted) {
    return fmt::format("recovery read segment {} from backup {}", segment, backup);
  }
  return fmt::format(
      "recovery read segment {} from backup {}, at segment version {}; the head asks for {}",
      segment, backup, number(fact.what.version), number(fact.what.wanted));
}

}  // namespace

void Narrator::tell(const Happening& happening, std::optional<target::Service> acting,
                    const Ledger& ledger, Reporter& reporter) {
  using Kind = Happening::Kind;
  const Kind kind = happening.kind;
  const Fact& fact = evidence_.add(happening, reporter.history().now(), acting, ledger);
  Line line;
  if (kind == Kind::queued || kind == Kind::marked) {
    line = about_bit(fact);
  } else if (happening.entry != nullptr) {
    line = about_entry(happening, fact);
  } else {
    line = {about_segment(fact),
            {{}, kind == Kind::head_found ? Place{} : place_of(happening.segment)}};
  }
  if (kind == Kind::replicated) return;
  if (kind != Kind::routed) reporter.note(line.clause);
  reporter.tell(std::move(line.clause), std::move(line.about));
}

Narrator::Line Narrator::about_entry(const Happening& happening, const Fact& fact) const {
  const Entry& entry = *happening.entry;
  const bool note = entry.kind == Entry::Kind::version_note;
  Line line{"", {.place = place_of(note ? entry.segment : happening.segment)}};
  if (entry.has_object()) line.about.versions.push_back(target_version(entry.version));
  if (entry.has_tombstone()) line.about.versions.push_back(target_version(entry.dead_version));

  const std::string what = name_of(entry);
  const std::string segment = to_string(happening.segment);
  switch (happening.kind) {
    case Happening::Kind::appended:
      line.clause = note ? fmt::format(
                               "the master noted in segment {} that segment {} is at "
                               "segment version {}",
                               segment, to_string(entry.segment), number(entry.segment_version))
                         : fmt::format("the master appended {} to segment {}", what, segment);
      break;
    case Happening::Kind::relocated:
      line.clause = fmt::format("the cleaner copied {} to survivor segment {}", what, segment);
      break;
    case Happening::Kind::restored:
      line.clause = fmt::format("recovery wrote {} to segment {}", what, segment);
      break;
    case Happening::Kind::routed:
      line.clause = fmt::format("partition {} was given {}, from segment {}", happening.partition,
                                what, segment);
      break;
    default:
      line.clause = fmt::format("{} dropped {} from segment {}", fact.actor(), what, segment);
      if (entry.has_tombstone() && entry.segment != happening.segment) {
        line.clause +=
            fmt::format("; the dead object's segment {} {} the log", to_string(entry.segment),
                        fact.referent_in_log ? "was still in" : "had left");
      }
  }
  return line;
}

Narrator::Line Narrator::about_bit(const Fact& fact) const {
  const std::string owner = evidence_.name_of(fact.bit_owner);
  const std::string bit =
      fmt::format("bit {} of segment {}", number(fact.what.bit), to_string(fact.what.segment));
  if (fact.what.kind == Happening::Kind::marked) {
    return {fmt::format("the backups were told to set {}, for {}, at segment version {}", bit,
                        owner, number(fact.what.version)),
            {{target_version(fact.bit_owner)}, place_of(fact.what.segment)}};
  }
  return {
      fmt::format("the master queued {} to end {}{}", bit, evidence_.name_of(fact.object),
                  fact.bit_owner == fact.object ? "" : "; on the backups it stands for " + owner),
      {{target_version(fact.bit_owner), target_version(fact.object)}, place_of(fact.what.segment)}};
}

std::string Narrator::name_of(const Entry& entry) const {
  if (!entry.has_object()) return "the tombstone of " + evidence_.name_of(entry.dead_version);
  if (!entry.has_tombstone()) return evidence_.name_of(entry.version);
  return fmt::format("{} conjoined with the tombstone of version {}",
                     evidence_.name_of(entry.version), number(entry.dead_version));
}

}  // namespace reclaimsim::log
