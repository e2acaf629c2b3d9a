#include "impl/om/tables/rows.h"

#include <algorithm>

namespace reclaimsim::om::impl {

std::optional<std::string> Rows::get(Table table, std::string_view row) const {
  if (cache_ != nullptr) {
    const auto cached = cache_->find(std::pair(table, row));
    if (cached != cache_->end()) return cached->second.value;
  }
  return database_->get(table, row);
}

void Rows::scan(Table table, std::string_view prefix, std::string_view from,
                const store::RowVisitor& visit) const {
  if (cache_ == nullptr || cache_->empty()) return database_->scan(table, prefix, from, visit);

  auto cached = cache_->lower_bound(std::pair(table, std::max(prefix, from)));
  bool going = true;
  const auto cached_remain = [&] {
    return going && cached != cache_->end() && cached->first.first == table &&
           cached->first.second.starts_with(prefix);
  };
  const auto visit_cached = [&] {
    if (cached->second.value) going = visit(cached->first.second, *cached->second.value);
    ++cached;
  };
  database_->scan(table, prefix, from, [&](std::string_view row, std::string_view value) {
    while (cached_remain() && cached->first.second < row) visit_cached();
    if (cached_remain() && cached->first.second == row) {
      visit_cached();
    } else if (going) {
      going = visit(row, value);
    }
    return going;
  });
  while (cached_remain()) visit_cached();
}

bool Rows::any(Table table, std::string_view prefix) const {
  bool found = false;
  scan(table, prefix, {}, [&](std::string_view /*row*/, std::string_view /*value*/) {
    found = true;
    return false;
  });
  return found;
}

}  // namespace reclaimsim::om::impl
