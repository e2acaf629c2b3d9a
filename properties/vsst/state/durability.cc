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
