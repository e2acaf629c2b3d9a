#include "model/vsst/store.h"

#include <algorithm>

namespace reclaimsim::vsst::model {
namespace {

using Position = Contents::const_iterator;

std::pair<Position, Position> part_of(const Contents& contents, const Range& range) {
  if (range.empty()) return {contents.end(), contents.end()};
  return {contents.lower_bound(range.from),
          range.to ? contents.lower_bound(*range.to) : contents.end()};
}

// Forward to the first row in `range`, or backward to the last.
std::optional<Row> enter(Cursor& cursor, const Contents& contents, const Range& range,
                         bool forward) {
  const auto [first, end] = part_of(contents, range.within(cursor.bounds));
  if (first == end) {
    cursor.place = forward ? Cursor::Place::after_last : Cursor::Place::before_first;
    return std::nullopt;
  }
  Row row = forward ? *first : *std::prev(end);
  cursor.place = Cursor::Place::on_key;
  cursor.key = row.first;
  return row;
}

}  // namespace

Range Range::within(const Range& other) const {
  return {std::max(from, other.from), !to || (other.to && *other.to < *to) ? other.to : to};
}

Range range_of(const std::string& key) { return {key, key + '\0'}; }

bool is_refused(const Change& change) {
  return std::ranges::any_of(change, [](const Mutation& part) { return part.keys().empty(); });
}

void apply_change(const Change& change, Contents& contents) {
  for (const Mutation& part : change) {
    const auto [first, end] = part_of(contents, part.keys());
    contents.erase(first, end);
    if (part.value) contents.emplace(part.key, *part.value);
  }
}

std::vector<Row> rows_in(const Contents& contents, const Range& range) {
  const auto [first, end] = part_of(contents, range);
  return {first, end};
}

std::optional<Row> Cursor::move(const Contents& contents, const Move& move) {
  using To = Move::To;
  if (move.to == To::first || (move.to == To::next && place == Place::before_first)) {
    return enter(*this, contents, {}, true);
  }
  if (move.to == To::last || (move.to == To::prev && place == Place::after_last)) {
    return enter(*this, contents, {}, false);
  }
  if (move.to == To::at_or_after) return enter(*this, contents, {move.key}, true);
  if (move.to == To::before) return enter(*this, contents, {"", move.key}, false);
  if (place != Place::on_key) return std::nullopt;
  return move.to == To::next ? enter(*this, contents, {key + '\0'}, true)
                             : enter(*this, contents, {"", key}, false);
}

void Store::restart() {
  snapshots.clear();
  iterators.clear();
  batches.clear();
  prepared.clear();
  checkpoint_under_way.reset();
}

}  // namespace reclaimsim::vsst::model
