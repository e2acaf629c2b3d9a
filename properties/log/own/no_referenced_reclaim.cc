#include "properties/log/own/no_referenced_reclaim.h"

#include <fmt/core.h>

#include <algorithm>

#include "properties/log/own/terms.h"

namespace reclaimsim::log {
namespace {

Check if_referenced(const model::Store& store, const Ledger::Copy& copy, const std::string& fate) {
  if (!store.references(copy.key, copy.value)) return std::nullopt;
  return Violation{"no-referenced-reclaim",
                   fmt::format("{} is live, but {}", describe(copy.key, copy.version), fate),
                   target_version(copy.version)};
}

Ledger::Copy copy_of(const Entry& object, std::size_t offset) {
  return {model_key(object), std::string(object.value), object.version, bit_at(offset)};
}

}  // namespace

Check Ledger::saw(const Happening& happening, const model::Store& store) {
  using Kind = Happening::Kind;
  const SegmentId segment = happening.segment;
  switch (happening.kind) {
    case Kind::appended:
    case Kind::relocated:
    case Kind::restored:
      if (happening.entry->has_object()) {
        accounts_[segment].copies.push_back(copy_of(*happening.entry, happening.offset));
        copies_.emplace(happening.entry->version, segment);
      }
      break;
    case Kind::replicated:
      accounts_[segment].replicas.insert(happening.backup);
      break;
    case Kind::retired:
      accounts_[segment].retired = true;
      break;
    case Kind::dropped:
      if (!happening.entry->has_object()) break;
      return if_referenced(store, copy_of(*happening.entry, 0),
                           "cleaning dropped it from segment " + to_string(segment));
    case Kind::marked:
      if (const Copy* owner = owner_of(segment, happening.bit)) {
        return if_referenced(store, *owner, "it was marked dead in segment " + to_string(segment));
      }
      break;
    case Kind::freed:
      return freed(segment, happening.backup, store);
    default:
      break;
  }
  return std::nullopt;
}

Check Ledger::freed(SegmentId segment, BackupId backup, const model::Store& store) {
  const auto account = accounts_.find(segment);
  if (account == accounts_.end()) return std::nullopt;
  account->second.replicas.erase(backup);
  for (const Copy& copy : account->second.copies) {
    if (!store.references(copy.key, copy.value)) continue;
    const std::size_t left = replicas_in_log(copy.version);
    if (left >= store.limits().replicas) continue;
    return if_referenced(
        store, copy,
        fmt::format("backup {} freed segment {}, which leaves {} of {} replicas", number(backup),
                    to_string(segment), left, store.limits().replicas));
  }
  if (!account->second.replicas.empty()) return std::nullopt;
  for (const Copy& copy : account->second.copies) copies_.erase({copy.version, segment});
  accounts_.erase(account);
  return std::nullopt;
}

std::size_t Ledger::replicas_in_log(Version version) const {
  std::size_t count = 0;
  for (auto copy = copies_.lower_bound({version, {}});
       copy != copies_.end() && copy->first == version; ++copy) {
    const Account& account = accounts_.at(copy->second);
    if (!account.retired) count += account.replicas.size();
  }
  return count;
}

const Ledger::Copy* Ledger::owner_of(SegmentId segment, Bit bit) const {
  const auto account = accounts_.find(segment);
  if (account == accounts_.end()) return nullptr;
  const std::vector<Copy>& copies = account->second.copies;
  const auto found = std::ranges::lower_bound(copies, bit, {}, &Copy::bit);
  return found != copies.end() && found->bit == bit ? &*found : nullptr;
}

bool Ledger::in_log(SegmentId segment) const {
  const auto account = accounts_.find(segment);
  return account != accounts_.end() && !account->second.retired;
}

}  // namespace reclaimsim::log
