#include "properties/om/events/drawer.h"

namespace reclaimsim::om {

std::size_t active_snapshots(const model::Store& model) {
  std::size_t count = 0;
  for (const auto& [name, bucket] : model.buckets) count += bucket.snapshots.size();
  return count;
}

std::size_t kept_snapshots(const Rig& rig) {
  return active_snapshots(rig.model) + rig.target->unpurged();
}

Drawer::Drawer(const Rig& its_rig, const kit::Swarm& its_swarm, const Vocabulary& its_names,
               Choices& its_choices)
    : rig(its_rig), swarm(its_swarm), names(its_names), choices(its_choices) {
  if (rig.model.buckets.empty()) return;
  const auto& [name, chosen] = choices.pick(rig.model.buckets);
  bucket = &chosen;
  bucket_name = name;
  if (careless()) bucket_name = choices.one_in(2) ? choices.pick(names.buckets) : "nowhere";
}

std::optional<std::string> Drawer::existing(bool files, bool directories) {
  if (careless()) return any_key();
  boost::container::small_vector<std::string_view, 16> found;
  for (const auto& [key, entry] : bucket->tree.entries) {
    const bool is_directory = bucket->tree.is_directory(key);
    if (is_directory ? directories : files)
      found.emplace_back(key.data(), key.size() - (is_directory ? 1 : 0));
  }
  return found.empty() ? std::nullopt : std::optional(std::string(choices.pick(found)));
}

std::string Drawer::snapshot_name() {
  if (bucket->snapshots.empty() || careless()) return choices.one_of({"s1", "s2", "s/1"});
  return choices.pick(bucket->snapshots).name;
}

std::optional<std::string> Drawer::upload_name() {
  if (careless()) return choices.one_of({"u1", "u2", "u3"});
  std::vector<std::string_view> open;
  for (const auto& [name, handle] : rig.clients.uploads) {
    if (rig.model.upload(handle.upload.handle) != nullptr) open.push_back(name);
  }
  return open.empty() ? std::nullopt : std::optional(std::string(choices.pick(open)));
}

std::string Drawer::part_number() {
  if (careless()) return choices.one_of({"0", "10001", "4"});
  return std::to_string(choices.pick(names.part_numbers));
}

Event Drawer::new_snapshot() {
  for (std::size_t number = 1;; ++number) {
    std::string name = "s" + std::to_string(number);
    if (bucket->snapshot(name) == nullptr) return {"snapshot", {bucket_name, std::move(name)}};
  }
}

Event Drawer::delete_snapshot_near(Service service) {
  const std::optional<Hints::Vicinity> vicinity = rig.target->vicinity(service, bucket_name);
  if (!vicinity) return event("delete-snapshot");
  const auto& near = choices.one_in(4) ? vicinity->itself : vicinity->previous;
  return near ? Event{"delete-snapshot", {near->bucket, near->name}} : event("put");
}

Event Drawer::overwrite() {
  Event drawn = event("put");
  if (const std::optional<std::string> key = existing(true, false)) drawn.arguments[0] = path(*key);
  return drawn;
}

std::optional<Event> Drawer::drain_store() {
  const model::Store& model = rig.model;
  const bool writers = !model.writers.empty() && rig.has(Service::open_key_gc);
  if (rig.can("tick") && (writers || (!model.uploads.empty() && rig.has(Service::upload_gc)))) {
    const bool due = writers ? model.has_expired(model.writers.begin()->second)
                             : model.has_expired(model.uploads.front());
    return due ? Event{"pass", {writers ? "open-key-gc" : "upload-gc"}} : Event{"tick", {"720"}};
  }
  for (const auto& each : model.buckets) {
    if (std::optional<Event> next = drain_bucket(each.first)) return next;
  }
  return std::nullopt;
}

std::optional<Event> Drawer::drain_bucket(const std::string& name) {
  const model::Bucket* found = rig.model.bucket(name);
  if (found == nullptr) return std::nullopt;
  if (!found->snapshots.empty() && rig.can("delete-snapshot")) {
    return Event{"delete-snapshot", {name, choices.pick(found->snapshots).name}};
  }
  if (found->tree.entries.empty() || !rig.can("delete")) return std::nullopt;
  std::string first = name + '/' + found->tree.entries.begin()->first;
  if (!found->tree.is_directory(first)) return Event{"delete", {std::move(first)}};
  if (!rig.can("delete-dir")) return std::nullopt;
  first.pop_back();
  return Event{"delete-dir", {std::move(first)}};
}

}  // namespace reclaimsim::om
