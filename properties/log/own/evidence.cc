#include "properties/log/own/evidence.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "impl/log/coding.h"
#include "properties/log/own/terms.h"

namespace reclaimsim::log {
namespace {

using FactKind = Happening::Kind;

auto of_object(Version version) {
  return [=](const Fact& fact) { return fact.object == version; };
}

auto of_tombstone(Version dead) {
  return [=](const Fact& fact) { return fact.dead == dead; };
}

}  // namespace

std::string Fact::actor() const {
  if (service == target::Service::repair) return "the repair service";
  return fmt::format("the {}", service ? target::kServiceNames[raw(*service)] : "master");
}

const Fact& Evidence::add(const Happening& happening, EventNumber event,
                          std::optional<target::Service> service, const Ledger& ledger) {
  Fact fact{happening, event, service};
  const Entry* const entry = std::exchange(fact.what.entry, nullptr);
  if (entry != nullptr && entry->has_object()) {
    fact.object = entry->version;
    keys_[entry->version] = model_key(*entry);
  }
  if (entry != nullptr && entry->has_tombstone()) {
    fact.dead = entry->dead_version;
    fact.referent = entry->segment;
    fact.referent_in_log = ledger.in_log(entry->segment);
    fact.conjoined = entry->has_object();
    if (entry->kind == Entry::Kind::hashed_tombstone) {
      fact.table_and_hash = {entry->table, entry->key_hash};
    }
  }
  if (happening.kind == FactKind::queued || happening.kind == FactKind::marked) {
    const Ledger::Copy* const owner = ledger.owner_of(happening.segment, happening.bit);
    if (owner != nullptr) fact.bit_owner = owner->version;
  }
  return facts_.emplace_back(fact);
}

std::string Evidence::name_of(Version version) const {
  if (version == Version{}) return "no object";
  const auto found = keys_.find(version);
  if (found == keys_.end()) return fmt::format("version {}", number(version));
  return describe(found->second, version);
}

// The most specific first: a sound recovery may also read a replica that missed an update.
std::string Evidence::cause_of(Version damaged, const History& history) const {
  for (const auto explain :
       {&Evidence::wrong_bit, &Evidence::misrouted_tombstone, &Evidence::unmarked_copy,
        &Evidence::unsent_mark, &Evidence::forgotten_demand, &Evidence::unread_tombstone,
        &Evidence::dropped_tombstone, &Evidence::stale_replica}) {
    if (std::string cause = (this->*explain)(damaged, history); !cause.empty()) return cause;
  }
  return {};
}

const Fact* Evidence::last(FactKind kind, const Test& test) const {
  const auto found = std::find_if(facts_.rbegin(), facts_.rend(), [&](const Fact& fact) {
    return fact.what.kind == kind && test(fact);
  });
  return found == facts_.rend() ? nullptr : &*found;
}

const Fact* Evidence::in_recovery(FactKind kind, const Test& test) const {
  const Fact* const fact = last(kind, test);
  return fact != nullptr && fact >= facts_.data() + recovery_start_ ? fact : nullptr;
}

const Fact* Evidence::update_missed_by(const Fact& replica) const {
  const auto same = [&](const Fact& fact) {
    return fact.what.segment == replica.what.segment && fact.what.backup == replica.what.backup;
  };
  const Fact* const missed = last(FactKind::missed, same);
  const Fact* const renewed = last(FactKind::replicated, same);
  return missed != nullptr && (renewed == nullptr || renewed < missed) ? missed : nullptr;
}

bool Evidence::retired(SegmentId segment) const {
  return last(FactKind::retired, [&](const Fact& fact) { return fact.what.segment == segment; }) !=
         nullptr;
}

std::string Evidence::wrong_bit(Version damaged, const History& history) const {
  const Fact* const queued = last(FactKind::queued, [&](const Fact& fact) {
    return fact.object != fact.bit_owner && (fact.object == damaged || fact.bit_owner == damaged);
  });
  if (queued == nullptr) return {};
  const SegmentId segment = queued->what.segment;
  std::string cause = fmt::format(
      "{} chose bit {} of segment {} to end {}, but on the backups that bit stands for {}",
      history.cite(queued->event), number(queued->what.bit), to_string(segment),
      name_of(queued->object), name_of(queued->bit_owner));
  const Fact* const compacted = last(FactKind::compacted, [&](const Fact& fact) {
    return fact.what.segment == segment && &fact < queued;
  });
  if (compacted == nullptr) return cause;
  return fmt::format("{}; {} had moved that segment's objects in memory only", cause,
                     history.cite(compacted->event));
}

std::string Evidence::misrouted_tombstone(Version damaged, const History& history) const {
  const Fact* const object = in_recovery(FactKind::routed, of_object(damaged));
  const Fact* const tombstone = in_recovery(FactKind::routed, of_tombstone(damaged));
  const Fact* const written = last(FactKind::appended, of_tombstone(damaged));
  if (object == nullptr || tombstone == nullptr || written == nullptr ||
      object->what.partition == tombstone->what.partition) {
    return {};
  }
  std::string routes =
      fmt::format("{} gave the object to partition {} and its tombstone to {}",
                  history.cite(object->event), object->what.partition, tombstone->what.partition);
  const model::Key& key = keys_.at(damaged);
  const std::pair wanted(key.table, hash_bytes(key.name));
  if (tombstone->table_and_hash.value_or(wanted) == wanted) return routes;
  return fmt::format(
      "{} wrote the tombstone with table {} and key hash {:#x}, where the object has table {} and "
      "key hash {:#x}; so {}",
      history.cite(written->event), tombstone->table_and_hash->first,
      tombstone->table_and_hash->second, wanted.first, wanted.second, routes);
}

std::string Evidence::dropped_tombstone(Version damaged, const History& history) const {
  const Fact* const object = in_recovery(FactKind::routed, of_object(damaged));
  const Fact* const dropped = last(FactKind::dropped, of_tombstone(damaged));
  if (object == nullptr || dropped == nullptr || !dropped->referent_in_log ||
      dropped->referent == dropped->what.segment || retired(dropped->referent) ||
      dropped->service == target::Service::marker ||
      in_recovery(FactKind::routed, of_tombstone(damaged)) != nullptr) {
    return {};
  }
  // The two halves of a conjoined entry are told of one after the other.
  const Fact& before = *(dropped - 1);
  const Fact* const written = last(FactKind::appended, of_tombstone(damaged));
  const bool with_its_other_half = written != nullptr && written->conjoined &&
                                   before.what.kind == FactKind::dropped &&
                                   before.object == written->object;
  return fmt::format(
      "in {} {} dropped the tombstone{}, though segment {}, which holds the dead object, was still "
      "in the log",
      history.cite(dropped->event), dropped->actor(),
      with_its_other_half ? " along with the dead " + name_of(before.object) + " that carried it"
                          : "",
      to_string(dropped->referent));
}

std::string Evidence::unmarked_copy(Version damaged, const History& history) const {
  const Fact* const object = in_recovery(FactKind::routed, of_object(damaged));
  const Fact* const queued = last(FactKind::queued, of_object(damaged));
  if (object == nullptr || queued == nullptr || retired(object->what.segment)) return {};
  const auto for_that_copy = [&](const Fact& fact) {
    return fact.object == damaged && fact.what.segment == object->what.segment;
  };
  if (last(FactKind::queued, for_that_copy) != nullptr) return {};
  return fmt::format(
      "{} marked only the copy in segment {}, and not the one in segment {}, which was still in "
      "the log and which recovery read",
      history.cite(queued->event), to_string(queued->what.segment),
      to_string(object->what.segment));
}

std::string Evidence::unsent_mark(Version damaged, const History& history) const {
  const Fact* const object = in_recovery(FactKind::routed, of_object(damaged));
  if (object == nullptr) return {};
  const Fact* const sent = last(FactKind::marked, [&](const Fact& fact) {
    return fact.bit_owner == damaged && fact.what.segment == object->what.segment;
  });
  const Fact* const dropped = last(FactKind::dropped, [&](const Fact& fact) {
    return fact.service == target::Service::marker && fact.dead >= damaged &&
           keys_.at(fact.dead) == keys_.at(damaged);
  });
  if (sent != nullptr || dropped == nullptr) return {};
  return fmt::format(
      "in {} the marker dropped the tombstone of {}, which also hid version {}, though that "
      "version's mark for segment {} was still queued",
      history.cite(dropped->event), name_of(dropped->dead), number(damaged),
      to_string(object->what.segment));
}

std::string Evidence::forgotten_demand(Version damaged, const History& history) const {
  const Fact* const object = in_recovery(FactKind::routed, of_object(damaged));
  const Fact* const head = in_recovery(FactKind::head_found, [](const Fact&) { return true; });
  if (object == nullptr || head == nullptr || update_missed_by(*head) != nullptr) return {};
  const Fact* const copied = last(FactKind::replicated, [&](const Fact& fact) {
    return fact.what.segment == head->what.segment && fact.what.backup == head->what.backup;
  });
  const Fact* demand = nullptr;
  const Fact* const chosen = in_recovery(FactKind::chosen, [&](const Fact& replica) {
    if (replica.what.segment != object->what.segment && !held_tombstone(replica, damaged))
      return false;
    demand = last(FactKind::demanded, [&](const Fact& fact) {
      return fact.what.segment == replica.what.segment && fact.what.version > replica.what.wanted;
    });
    return demand != nullptr;
  });
  if (chosen == nullptr || copied == nullptr || copied < demand) return {};
  return fmt::format(
      "{} gave backup {} a new replica of the head, without the version {} that the head demanded "
      "of segment {}; so recovery accepted version {} from backup {}",
      history.cite(copied->event), number(copied->what.backup), number(demand->what.version),
      to_string(chosen->what.segment), number(chosen->what.version), number(chosen->what.backup));
}

bool Evidence::held_tombstone(const Fact& replica, Version dead) const {
  const Fact* const written = last(FactKind::appended, of_tombstone(dead));
  return written != nullptr && written->what.segment == replica.what.segment;
}

std::string Evidence::unread_tombstone(Version damaged, const History& history) const {
  const Fact* const chosen = in_recovery(FactKind::chosen, [&](const Fact& replica) {
    return held_tombstone(replica, damaged) && replica.what.version >= replica.what.wanted;
  });
  // Only the tombstone log both queues a mark and writes a tombstone.
  if (chosen == nullptr || last(FactKind::queued, of_object(damaged)) == nullptr ||
      in_recovery(FactKind::routed, of_tombstone(damaged)) != nullptr) {
    return {};
  }
  return fmt::format(
      "backup {} never got the tombstone that {} added to segment {}, yet the head asked for no "
      "more than its segment version {}, so recovery read that replica",
      number(chosen->what.backup),
      history.cite(last(FactKind::appended, of_tombstone(damaged))->event),
      to_string(chosen->what.segment), number(chosen->what.version));
}

std::string Evidence::stale_replica(Version damaged, const History& history) const {
  const Fact* const object = in_recovery(FactKind::routed, of_object(damaged));
  const Fact* replica = in_recovery(FactKind::chosen, [&](const Fact& fact) {
    return fact.what.version < fact.what.wanted &&
           (object == nullptr || fact.what.segment == object->what.segment);
  });
  if (replica == nullptr) {
    replica = in_recovery(FactKind::head_found, [](const Fact&) { return true; });
  }
  const Fact* const missed = replica == nullptr ? nullptr : update_missed_by(*replica);
  if (missed == nullptr) return {};
  const std::string as =
      replica->what.kind == FactKind::head_found
          ? "as the head"
          : fmt::format("at segment version {} where the head asks for {}",
                        number(replica->what.version), number(replica->what.wanted));
  return fmt::format(
      "in {} recovery accepted segment {} from backup {} {}, though that replica had missed an "
      "update in {}",
      history.cite(replica->event), to_string(replica->what.segment), number(replica->what.backup),
      as, history.cite(missed->event));
}

}  // namespace reclaimsim::log
