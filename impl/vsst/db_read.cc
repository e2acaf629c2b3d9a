// Snapshots, gets and iterators.
#include "impl/vsst/db.h"

namespace reclaimsim::vsst {

ReadView Db::latest() const { return {memtable_, versions_.latest(), counters().last_sequence}; }

ReadView Db::view_at(const Snapshot* snapshot) const {
  if (snapshot == nullptr) return latest();
  if (snapshot->pinned) return *snapshot->pinned;
  return {memtable_, versions_.latest(), snapshot->sequence};
}

std::shared_ptr<const Snapshot> Db::snapshot() {
  std::erase_if(snapshots_, [](const auto& snapshot) { return snapshot.expired(); });
  auto taken = std::make_shared<Snapshot>(Snapshot{counters().last_sequence, snapshots_taken_++});
  if (options().bug == Bug::snapshot_pins_at_birth) taken->pinned = latest();
  snapshots_.push_back(taken);
  return taken;
}

std::vector<std::shared_ptr<Snapshot>> Db::unpinned_snapshots() const {
  std::vector<std::shared_ptr<Snapshot>> unpinned;
  for (const auto& held : snapshots_) {
    std::shared_ptr<Snapshot> snapshot = held.lock();
    if (snapshot && !snapshot->pinned) unpinned.push_back(std::move(snapshot));
  }
  return unpinned;
}

std::vector<Sequence> Db::snapshot_sequences() const {
  std::vector<Sequence> sequences;
  for (const auto& snapshot : unpinned_snapshots()) sequences.push_back(snapshot->sequence);
  return sequences;
}

Status Db::get(std::string_view key, std::optional<std::string>& value, const Snapshot* snapshot) {
  ++metrics_.gets;
  return look_up(store_, view_at(snapshot), key, value, metrics_.tables_read_by_gets);
}

Status Db::iterate(const IteratorBounds& bounds, std::unique_ptr<Iterator>& iterator,
                   const Snapshot* snapshot) {
  auto opened = std::make_unique<Iterator>(store_, view_at(snapshot));
  VSST_TRY(opened->set_bounds(bounds));
  iterator = std::move(opened);
  return Status::OK();
}

}  // namespace reclaimsim::vsst
