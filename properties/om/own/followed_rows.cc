#include "properties/om/own/followed_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "properties/om/explain/words.h"

namespace reclaimsim::om {

void FollowedRows::tell(std::string_view verb, const RowName& row, const std::string& rest,
                        bool ends_a_record) {
  deeds_.push_back(
      {fmt::format("{} {} row {}{}", verb, impl::table_name(row.first), shown(row.second), rest),
       ends_a_record});
}

void FollowedRows::follow(const impl::Staged& transaction, impl::StoreId store,
                          const store::Change& change) {
  auto& rows = stores_[store];
  const RowName row{change.column, change.key};
  const std::string in = store ? " in " + store_name_(store) : "";
  if (const auto is =
          change.value ? summary_(change.column, change.key, *change.value) : std::nullopt) {
    ever_seen_.insert(row);
    const auto [was, added] = rows.try_emplace(row, *is);
    if (!added && std::exchange(was->second, *is) == *is) return;
    tell(added ? "wrote" : "changed", row, is->empty() ? in : fmt::format("{} ({})", in, *is));
  } else if (change.value) {
    ever_seen_.erase(row);
    if (rows.erase(row) > 0) tell("rewrote", row, in + " without it", true);
  } else if (auto was = rows.extract(row)) {
    if (!transaction.creates) return tell("erased", row, in, true);
    stores_[transaction.creates].insert(std::move(was));
    tell("handed", row, " over to " + store_name_(transaction.creates));
  } else if (ever_seen_.contains(row)) {
    tell("erased", row, store ? in : ", which the active store no longer had", true);
  }
}

std::string FollowedRows::follow(const impl::Staged& transaction, bool by_service) {
  deeds_.clear();
  for (const impl::SnapshotBatch& batch : transaction.snapshots) {
    for (const store::Change& change : batch.changes) follow(transaction, batch.snapshot, change);
  }
  for (const store::Change& change : transaction.active) follow(transaction, std::nullopt, change);
  if (transaction.purges) {
    for (const auto& [row, was] : std::exchange(stores_[transaction.purges], {})) {
      tell("dropped", row, " with " + store_name_(transaction.purges));
    }
  }
  if (!by_service && !std::ranges::all_of(deeds_, &Deed::ends_a_record)) {
    std::erase_if(deeds_, [](const Deed& deed) { return deed.ends_a_record; });
  }
  constexpr std::size_t kMostDeeds = 4;
  std::string text;
  for (std::size_t at = 0; at < std::min(deeds_.size(), kMostDeeds); ++at)
    text += (at == 0 ? "" : "; ") + deeds_[at].text;
  return deeds_.size() > kMostDeeds ? text + "; and more" : text;
}

std::vector<impl::SnapshotId> FollowedRows::holders() const {
  std::vector<impl::SnapshotId> snapshots;
  for (const auto& [store, rows] : stores_) {
    if (store && !rows.empty()) snapshots.push_back(*store);
  }
  return snapshots;
}

}  // namespace reclaimsim::om
