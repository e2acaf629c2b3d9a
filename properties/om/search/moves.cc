#include "properties/om/search/moves.h"

#include "model/om/usage.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {
namespace {

std::size_t active_snapshots(const model::Store& model) {
  std::size_t count = 0;
  for (const auto& [name, bucket] : model.buckets) count += bucket.snapshots.size();
  return count;
}

}  // namespace

std::size_t kept_snapshots(const Rig& rig) {
  return active_snapshots(rig.model) + rig.target->unpurged();
}

Moves::Moves(const Rig& rig, const Vocabulary& names, Choices& choices)
    : rig_(rig), names_(names), choices_(choices) {
  if (rig.model.buckets.empty()) return;
  const auto& [name, bucket] = choices.pick(rig.model.buckets);
  bucket_ = &bucket;
  bucket_name_ = name;
  if (careless()) bucket_name_ = choices.one_in(2) ? choices.pick(names.buckets) : "nowhere";
}

std::optional<std::string> Moves::existing(bool files, bool directories) {
  if (careless()) return any_key();
  boost::container::small_vector<std::string_view, 16> found;
  for (const auto& [key, entry] : bucket_->tree.entries) {
    const bool is_directory = bucket_->tree.is_directory(key);
    if (is_directory ? directories : files)
      found.emplace_back(key.data(), key.size() - (is_directory ? 1 : 0));
  }
  return found.empty() ? std::nullopt : std::optional(std::string(choices_.pick(found)));
}

std::string Moves::snapshot_name() {
  if (bucket_->snapshots.empty() || careless()) return choices_.one_of({"s1", "s2", "s/1"});
  return choices_.pick(bucket_->snapshots).name;
}

void Moves::vary_blocks(Event& event) {
  if (choices_.one_in(4)) event.options["blocks"] = choices_.one_of({"2", "2", "3", "0"});
}

Event Moves::create_bucket() {
  Event event{"bucket", {choices_.pick(names_.buckets)}};
  for (const std::string& name : names_.buckets) {
    if (rig_.model.bucket(name) == nullptr && !careless()) event.arguments[0] = name;
  }
  if (bucket_ != nullptr && careless()) event.arguments[0] += "/x";
  if (choices_.below(4) < names_.directory_buckets_in_4) event.options["layout"] = "fso";
  return event;
}

Event Moves::delete_bucket() { return {"delete-bucket", {bucket_name_}}; }

// Close to what is used, where a limit decides something.
Event Moves::quota() {
  Event event{"quota", {bucket_name_}};
  if (rig_.model.bucket(bucket_name_) == nullptr) return event;
  const model::Usage used =
      model::live_usage(rig_.model, bucket_name_) + model::kept_usage(*bucket_);
  if (choices_.one_in(2)) {
    event.options["bytes"] = std::to_string(used.bytes + choices_.below(12) * kBlockBytes);
  }
  if (choices_.one_in(2)) event.options["names"] = std::to_string(used.names + choices_.below(6));
  return event;
}

Event Moves::snapshot() {
  constexpr std::size_t kMostUnpurged = 3;
  const std::size_t count = active_snapshots(rig_.model);
  if (count >= names_.most_snapshots + rig_.model.buckets.size() - 1) return delete_snapshot();
  if (rig_.target->unpurged() >= kMostUnpurged && choices_.one_in(2)) {
    return {"pass", {"snapshot-gc"}};
  }
  if (careless()) return {"snapshot", {bucket_name_, snapshot_name()}};
  return new_snapshot();
}

Event Moves::new_snapshot() {
  for (std::size_t number = 1;; ++number) {
    std::string name = "s" + std::to_string(number);
    if (bucket_->snapshot(name) == nullptr) return {"snapshot", {bucket_name_, std::move(name)}};
  }
}

Event Moves::delete_snapshot() {
  if (bucket_->snapshots.empty() && !careless()) return put();
  const bool oldest = !bucket_->snapshots.empty() && choices_.one_in(4);
  return {"delete-snapshot",
          {bucket_name_, oldest ? bucket_->snapshots.front().name : snapshot_name()}};
}

Event Moves::delete_snapshot_near(Service service) {
  const std::optional<Hints::Vicinity> vicinity = rig_.target->vicinity(service, bucket_name_);
  if (!vicinity) return delete_snapshot();
  const auto& near = choices_.one_in(4) ? vicinity->itself : vicinity->previous;
  return near ? Event{"delete-snapshot", {near->bucket, near->name}} : put();
}

Event Moves::put() {
  Event event{"put", {path(careless() && choices_.one_in(4) ? "" : any_key())}};
  vary_blocks(event);
  if (choices_.one_in(4)) event.options["spare"] = "1";
  return event;
}

Event Moves::overwrite() {
  Event event = put();
  if (const std::optional<std::string> key = existing(true, false)) event.arguments[0] = path(*key);
  return event;
}

Event Moves::delete_key() {
  const std::optional<std::string> key = existing(true, false);
  if (key) return {"delete", {path(*key)}};
  return bucket_->tree.entries.empty() ? put() : delete_directory();
}

Event Moves::delete_keys() {
  const std::optional<std::string> key = existing(true, false);
  if (!key) return put();
  Event event{"delete-keys", {bucket_name_, *key}};
  for (std::uint64_t more = choices_.below(4); more > 0; --more)
    event.arguments.push_back(any_key());
  return event;
}

Event Moves::make_directory() {
  if (!bucket_->tree.has_directories && !careless()) return put();
  // Most names of keys stay free for keys.
  const std::optional<std::string> above = existing(false, true);
  return {"mkdir",
          {path(choices_.one_in(4)
                    ? any_key()
                    : (above ? *above + '/' : "") + choices_.one_of({"r", "n", "n/n"}))}};
}

Event Moves::delete_directory() {
  const std::optional<std::string> directory = existing(false, true);
  return directory ? Event{"delete-dir", {path(*directory)}} : put();
}

Event Moves::rename() {
  const std::optional<std::string> from = existing(true, true);
  if (!from) return put();
  std::string to = any_key();
  const model::Tree& tree = bucket_->tree;
  if ((tree.file(to) != nullptr || tree.directory(to) != nullptr || !tree.parent(to)) &&
      !careless()) {
    const std::optional<std::string> into = existing(false, choices_.one_in(2));
    to = (into ? *into + '/' : "") + choices_.one_of({"r", "q", "p"});
  }
  return {"rename", {path(*from), path(to)}};
}

Event Moves::tag() {
  const std::optional<std::string> key = existing(true, false);
  return key ? Event{"tag", {path(*key), choices_.one_of({"t1", "t2", "t1", "t2", ""})}} : put();
}

std::optional<Event> Moves::drain_store() {
  const model::Store& model = rig_.model;
  const bool writers = !model.writers.empty() && rig_.has(Service::open_key_gc);
  if (rig_.can("tick") && (writers || (!model.uploads.empty() && rig_.has(Service::upload_gc)))) {
    const bool due = writers ? model.has_expired(model.writers.begin()->second)
                             : model.has_expired(model.uploads.front());
    return due ? Event{"pass", {writers ? "open-key-gc" : "upload-gc"}} : Event{"tick", {"720"}};
  }
  for (const auto& [name, bucket] : model.buckets) {
    if (std::optional<Event> event = drain_bucket(name)) return event;
  }
  return std::nullopt;
}

std::optional<Event> Moves::drain_bucket(const std::string& name) {
  const model::Bucket* bucket = rig_.model.bucket(name);
  if (bucket == nullptr) return std::nullopt;
  if (!bucket->snapshots.empty() && rig_.can("delete-snapshot")) {
    return Event{"delete-snapshot", {name, choices_.pick(bucket->snapshots).name}};
  }
  if (bucket->tree.entries.empty() || !rig_.can("delete")) return std::nullopt;
  std::string first = name + '/' + bucket->tree.entries.begin()->first;
  if (!bucket->tree.is_directory(first)) return Event{"delete", {std::move(first)}};
  if (!rig_.can("delete-dir")) return std::nullopt;
  first.pop_back();
  return Event{"delete-dir", {std::move(first)}};
}

}  // namespace reclaimsim::om
