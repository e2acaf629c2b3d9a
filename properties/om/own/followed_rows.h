// Follows some rows through a run's transactions, from store to store, and says what each did.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "impl/om/state/node.h"

namespace reclaimsim::om {

class FollowedRows {
 public:
  // What a story should tell of a row, or nothing if the row is of no interest.
  using Summary = std::function<std::optional<std::string>(impl::Table, std::string_view row,
                                                           std::string_view value)>;
  using StoreName = std::function<std::string(impl::StoreId)>;

  FollowedRows(Summary summary, StoreName store_name)
      : summary_(std::move(summary)), store_name_(std::move(store_name)) {}

  // A predicate, or nothing. Where a client's request moves a record, only its new place is told.
  std::string follow(const impl::Staged& transaction, bool by_service);
  // The snapshots that have such a row now.
  [[nodiscard]] std::vector<impl::SnapshotId> holders() const;

 private:
  using RowName = std::pair<impl::Table, std::string>;
  struct Deed {
    std::string text;
    bool ends_a_record = false;
  };

  void follow(const impl::Staged& transaction, impl::StoreId store, const store::Change& change);
  void tell(std::string_view verb, const RowName& row, const std::string& rest,
            bool ends_a_record = false);

  Summary summary_;
  StoreName store_name_;
  std::map<impl::StoreId, std::map<RowName, std::string>> stores_;
  std::set<RowName> ever_seen_;
  std::vector<Deed> deeds_;  // of the current transaction
};

}  // namespace reclaimsim::om
