#include "properties/vsst/state/durability.h"

namespace reclaimsim::vsst {

void Durability::add(model::Change change, Kind kind) {
  if (kind == Kind::ingested && pending_.empty()) {
    model::apply_change(change, synced_);
  } else {
    pending_.push_back({std::move(change), kind});
  }
}

void Durability::sync() {
  for (const Pending& each : pending_) model::apply_change(each.change, synced_);
  pending_.clear();
}

void Durability::reset(model::Contents contents) {
  synced_ = std::move(contents);
  pending_.clear();
}

void Durability::reset_unsynced(std::span<const model::Contents> states) {
  reset(states.front());
  for (const model::Contents& state : states.subspan(1)) {
    model::Change change;
    for (const auto& row : *(&state - 1)) change.push_back({row.first});
    for (const auto& [key, value] : state) change.push_back({key, value});
    add(std::move(change), Kind::written);
  }
}

Prefixes<model::Contents> Durability::prefixes() const {
  Prefixes<model::Contents> states(synced_);
  for (const Pending& each : pending_) {
    const auto change = [&](model::Contents& rows) { model::apply_change(each.change, rows); };
    if (each.kind == Kind::ingested) {
      states.bypass(change);
    } else if (each.kind == Kind::maybe_ingested) {
      states.maybe_bypass(change);
    } else {
      states.write(change);
    }
    if (each.kind == Kind::written) states.acknowledge();
  }
  return states;
}

}  // namespace reclaimsim::vsst
