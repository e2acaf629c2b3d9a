#include "properties/om/own/ledger.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "properties/om/explain/words.h"

namespace reclaimsim::om {

std::string Ledger::Actor::text() const {
  if (!service) return event;
  return fmt::format("in {}, {} of {}", event, did.empty() ? "a step" : "the step `" + did + '`',
                     word_of(*service));
}

Ledger::Story Ledger::told(const Remarks& remarks) {
  std::multimap<std::size_t, const Remark*> by_turn;
  for (const Remark& remark : remarks) by_turn.emplace(remark.actor->turn, &remark);
  Story story;
  story.reserve(remarks.size());
  for (const auto& [turn, remark] : by_turn)
    story.push_back(sentence(remark->actor->text() + ' ' + remark->what));
  return story;
}

void Ledger::add_remarks_on(impl::SnapshotId snapshot, Remarks& remarks) const {
  const auto found = on_snapshots_.find(snapshot);
  if (found == on_snapshots_.end()) return;
  for (const Remark& remark : found->second)
    remarks.push_back({remark.actor, remark.what + ' ' + name_of(snapshot)});
}

std::vector<std::string> Ledger::end_call() {
  if (actor_->service) begin_event(actor_->event);
  return std::exchange(notes_, {});
}

void Ledger::applied(const std::shared_ptr<const impl::Staged>& transaction, impl::Status status) {
  // Recovery applies transactions again.
  if (!entries_.empty() && transaction->index <= entries_.back().transaction->index) {
    const auto first =
        std::ranges::lower_bound(entries_, transaction->index, {},
                                 [](const Entry& each) { return each.transaction->index; });
    if (first->transaction->index != transaction->index || first->status == status || divergence_)
      return;
    divergence_ = {
        actor_, fmt::format("replayed transaction {}, which ended as {} where it had ended as {}",
                            ordinal(transaction->index), impl::to_string(status),
                            impl::to_string(first->status))};
    return;
  }
  entries_.push_back({actor_, transaction, status});
  if (!transaction->creates) return;
  for (const store::Change& change : transaction->active) {
    if (change.column != impl::kSnapshotInfoTable || !change.value) continue;
    const auto info = impl::parse<proto::SnapshotInfo>(*change.value);
    snapshot_names_[*transaction->creates] = {info.bucket_name(), info.name()};
  }
}

void Ledger::remark_on_snapshot(impl::SnapshotId snapshot, std::string what) {
  constexpr std::size_t kMostKept = 5;
  std::deque<Remark>& remarks = on_snapshots_[snapshot];
  if (remarks.size() == kMostKept) remarks.pop_front();
  remarks.push_back({actor_, std::move(what)});
}

void Ledger::remark_on_blocks(const std::vector<impl::BlockId>& blocks, std::string what) {
  if (!blocks.empty()) on_blocks_[blocks.front()] = {actor_, std::move(what)};
}

void Ledger::remark_on_removal(const std::string& path) { removals_[path] = actor_; }

std::string Ledger::name_of(impl::StoreId store) const {
  if (!store) return "the active store";
  const auto found = snapshot_names_.find(*store);
  return found == snapshot_names_.end() ? "a snapshot" : "snapshot " + shown(found->second.second);
}

Ledger::Remarks Ledger::changes(const Summary& summary, std::size_t most,
                                std::vector<impl::SnapshotId>* holders) const {
  FollowedRows rows(summary, [&](impl::StoreId store) { return name_of(store); });
  Remarks remarks;
  for (const Entry& entry : entries_) {
    std::string deeds = rows.follow(*entry.transaction, entry.actor->service.has_value());
    if (deeds.empty()) continue;
    // Of one event's requests, the last says it all.
    if (!remarks.empty() && remarks.back().actor == entry.actor) remarks.pop_back();
    remarks.push_back({entry.actor, std::move(deeds)});
  }
  if (holders != nullptr) *holders = rows.holders();
  if (remarks.size() > most)
    remarks.erase(remarks.begin(), remarks.end() - static_cast<std::ptrdiff_t>(most));
  if (divergence_) remarks.push_back(*divergence_);
  return remarks;
}

}  // namespace reclaimsim::om
