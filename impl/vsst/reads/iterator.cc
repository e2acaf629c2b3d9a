#include "impl/vsst/reads/iterator.h"

#include <algorithm>

namespace reclaimsim::vsst {

Status Iterator::set_bounds(const IteratorBounds& bounds) {
  current_.reset();
  direction_.reset();
  merger_ = {};
  // No key is greater than all others, so an open end stops where the data does.
  std::optional<Span> data = hull_of(view_.version->levels());
  if (view_.memtable->bounds()) widen(data, *view_.memtable->bounds());
  span_ = {bounds.lower, std::max(bounds.lower, bounds.upper.value_or(data ? data->end : ""))};
  merger_.add(*view_.memtable);
  return merger_.add(store_, view_.version->levels(), span_);
}

Status Iterator::seek(std::string_view key, Direction direction) {
  // The key may be our own.
  const std::string target(std::clamp<std::string_view>(key, span_.begin, span_.end));
  current_.reset();
  direction_.reset();
  VSST_TRY(merger_.seek(target, direction));
  return find_live_key(direction);
}

Status Iterator::step(Direction direction) {
  if (!direction_) return Status::OK();
  if (direction == direction_) return valid() ? find_live_key(direction) : Status::OK();
  if (!valid()) {
    store_.options().notice("iterator-turned-at-end");
    return direction == Direction::forward ? first() : last();
  }
  store_.options().notice("iterator-turned");
  return seek(direction == Direction::forward ? successor(key()) : key(), direction);
}

Status Iterator::find_live_key(Direction direction) {
  current_.reset();
  direction_.reset();
  while (merger_.peek() != nullptr && span_.contains(*merger_.peek())) {
    VSST_TRY(merger_.take(versions_));
    const auto visible = std::find_if(versions_.begin(), versions_.end(), [&](const Entry& entry) {
      return entry.sequence <= view_.sequence;
    });
    if (visible == versions_.end() || !visible->value) continue;
    if (visible->sequence < newest_cover(merger_.range_deletes(), visible->key, view_.sequence)) {
      continue;
    }
    current_ = std::move(*visible);
    break;
  }
  direction_ = direction;
  return Status::OK();
}

}  // namespace reclaimsim::vsst
