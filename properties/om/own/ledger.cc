#include "properties/om/own/ledger.h"

#include <fmt/core.h>

#include <set>
#include <tuple>
#include <utility>

#include "properties/om/explain/words.h"

namespace reclaimsim::om {

std::string Ledger::Actor::text() const {
  if (!service) return event;
  return fmt::format("in {}, {} of {}", event, did.empty() ? "a step" : "the step `" + did + '`',
                     word_of(*service));
}

void Ledger::tell(Story& story, const Remark& remark) {
  story.push_back(sentence(remark.actor->text() + ' ' + remark.what));
}

std::vector<std::string> Ledger::end_call() {
  if (actor_->service) begin_event(actor_->event);
  return std::exchange(notes_, {});
}

void Ledger::applied(const std::shared_ptr<const impl::Staged>& transaction, impl::Status status) {
  // Recovery applies transactions again.
  if (!entries_.empty() && transaction->index <= entries_.back().transaction->index) return;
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

Ledger::Story Ledger::changes(const Summary& summary, std::size_t most) const {
  using RowName = std::pair<impl::Table, std::string>;
  std::map<impl::StoreId, std::map<RowName, std::string>> stores;
  std::set<RowName> followed;
  Story story;
  const Actor* last_actor = nullptr;
  for (const Entry& entry : entries_) {
    const impl::Staged& transaction = *entry.transaction;
    std::string deeds;
    const auto add = [&](std::string_view verb, const RowName& row, const std::string& rest) {
      deeds += fmt::format("{}{} {} row {} {}", deeds.empty() ? "" : "; ", verb,
                           impl::table_name(row.first), shown(row.second), rest);
    };
    const auto follow = [&](impl::StoreId store, const store::Change& change) {
      auto& rows = stores[store];
      const RowName row{change.column, change.key};
      const std::string in = store ? "in " + name_of(store) : "in the active store";
      const auto is =
          change.value ? summary(change.column, change.key, *change.value) : std::nullopt;
      if (is) {
        followed.insert(row);
        const auto [was, added] = rows.try_emplace(row, *is);
        if (!added && std::exchange(was->second, *is) == *is) return;
        add(added ? "wrote" : "changed", row, is->empty() ? in : fmt::format("{} ({})", in, *is));
      } else if (auto was = rows.extract(row)) {
        if (!transaction.creates) return add(change.value ? "took it out of" : "erased", row, in);
        stores[transaction.creates].insert(std::move(was));
        add("handed", row, "over to " + name_of(transaction.creates));
      } else if (!change.value && store && followed.contains(row)) {
        add("erased", row, in);
      }
    };
    for (const impl::SnapshotBatch& batch : transaction.snapshots) {
      for (const store::Change& change : batch.changes) follow(batch.snapshot, change);
    }
    for (const store::Change& change : transaction.active) follow(std::nullopt, change);
    if (transaction.purges) {
      for (const auto& [row, was] : stores[transaction.purges])
        add("dropped", row, "with " + name_of(transaction.purges));
    }
    if (deeds.empty()) continue;
    // Of one event's requests, the last says it all.
    if (std::exchange(last_actor, entry.actor.get()) == entry.actor.get()) story.pop_back();
    tell(story, {entry.actor, std::move(deeds)});
  }
  if (story.size() > most)
    story.erase(story.begin(), story.end() - static_cast<std::ptrdiff_t>(most));
  return story;
}

}  // namespace reclaimsim::om
