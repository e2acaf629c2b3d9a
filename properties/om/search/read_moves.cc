#include "properties/om/search/moves.h"

namespace reclaimsim::om {

Event Moves::get() {
  Event event{"get", {path(any_key())}};
  if (!bucket_->snapshots.empty() && choices_.one_in(2)) event.options["in"] = snapshot_name();
  return event;
}

// Prefixes, markers and delimiters are pieces of keys, and may be empty.
void Moves::vary_bounds(Event& listing) {
  for (const char* bound : {"prefix", "after"}) {
    const std::string& key = any_key();
    if (choices_.one_in(2)) listing.options[bound] = key.substr(0, choices_.between(0, key.size()));
  }
  if (!rig_.can("s3-listing") || !choices_.one_in(2)) return;
  const std::string& key = any_key();
  const std::uint64_t start = choices_.below(key.size());
  listing.options["delimiter"] = choices_.one_in(3) ? key.substr(start, choices_.below(3)) : "/";
}

void Moves::vary_page_size(Event& listing) {
  if (choices_.one_in(2)) listing.options["max"] = choices_.one_of({"1", "2", "1", "2", "0"});
}

Event Moves::list() {
  Event event{"list", {bucket_name_}};
  if (!bucket_->snapshots.empty() && !choices_.one_in(3)) event.options["in"] = snapshot_name();
  if (!choices_.one_in(3)) return event;
  vary_bounds(event);
  vary_page_size(event);
  return event;
}

Event Moves::next_page() {
  const std::string name = choices_.one_of({"c1", "c1", "c2"});
  if (rig_.clients.cursors.contains(name) && !choices_.one_in(3)) return {"next-page", {name}};
  Event event{"list", {bucket_name_}};
  if (!rig_.model.uploads.empty() && choices_.one_in(2)) {
    event = choices_.one_in(2) ? list_uploads() : list_parts();
    if (event.word == "mpu-start") return event;
  } else {
    if (!bucket_->snapshots.empty() && choices_.one_in(3)) event.options["in"] = snapshot_name();
    if (!choices_.one_in(3)) vary_bounds(event);
  }
  event.options["max"] = choices_.one_of({"1", "2"});
  event.options["cursor"] = name;
  return event;
}

Event Moves::diff() {
  const std::vector<model::Snapshot>& snapshots = bucket_->snapshots;
  if (careless()) return {"diff", {bucket_name_, snapshot_name(), snapshot_name()}};
  if (snapshots.size() < 2) return snapshot();
  const std::uint64_t later = choices_.between(1, snapshots.size() - 1);
  return {"diff", {bucket_name_, snapshots[choices_.below(later)].name, snapshots[later].name}};
}

Event Moves::reader() {
  const std::string name = choices_.one_of({"r1", "r2"});
  if (rig_.clients.readers.contains(name))
    return {choices_.one_of({"read", "close-reader"}), {name}};
  if (bucket_->snapshots.empty()) return snapshot();
  return {"open-reader", {bucket_name_, snapshot_name(), name}};
}

}  // namespace reclaimsim::om
