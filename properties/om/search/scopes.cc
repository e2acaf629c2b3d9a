#include "properties/om/search/scopes.h"

#include "properties/om/search/trial.h"
#include "reclaimsim/kit/fingerprint.h"

namespace reclaimsim::om {
namespace {

constexpr const char* kScopeBucket = "b";

// Only requests that would succeed: a refusal changes nothing, and the random search covers those.
void add_key_writes(const Rig& rig, const model::Tree& tree, std::vector<Event>& events) {
  const Bounds& bounds = rig.config->bounds;
  std::vector<std::string> paths;
  while (paths.size() < bounds.keys) {
    paths.push_back("b/k" + std::to_string(paths.size() + 1));
    if (bounds.symmetry && !rig.spent.paths.contains(paths.back())) break;
  }
  const auto exists = [&](const std::string& path) { return tree.file(path.substr(2)) != nullptr; };
  for (const std::string& path : paths) {
    events.push_back({"put", {path}});
    if (!exists(path)) continue;
    events.push_back({"delete", {path}});
    for (const std::string& to : paths) {
      if (!exists(to)) events.push_back({"rename", {path, to}});
    }
  }
}

void add_upload_writes(const Rig& rig, const model::Tree& tree, std::vector<Event>& events) {
  if (tree.file("k1") != nullptr) events.push_back({"delete", {"b/k1"}});
  if (rig.model.uploads.empty()) return events.push_back({"mpu-start", {"b/k1", "u"}});
  std::string all;
  for (std::uint32_t number = 1; number <= rig.config->bounds.keys; ++number) {
    const std::string text = std::to_string(number);
    events.push_back({"mpu-part", {"u", text}});
    if (!rig.model.uploads.front().parts.contains(model::PartNumber{number})) continue;
    events.push_back({"mpu-complete", {"u", text}});
    all += (all.empty() ? "" : ",") + text;
  }
  if (all.find(',') != std::string::npos) events.push_back({"mpu-complete", {"u", all}});
  events.push_back({"mpu-abort", {"u"}});
}

void add_reads(const Rig& rig, const model::Bucket& bucket, std::vector<Event>& events) {
  events.push_back({"list", {kScopeBucket}});
  for (const std::string& path : rig.spent.paths) events.push_back({"get", {path}});
  if (rig.config->bounds.requests == "uploads") {
    events.push_back({"mpu-list", {kScopeBucket}});
    events.push_back({"mpu-parts", {"u"}});
  }
  // Last, as reading a snapshot flushes its creation.
  for (const model::Snapshot& snapshot : bucket.snapshots)
    events.push_back({"list", {kScopeBucket}, {{"in", snapshot.name}}});
}

// Then a crash or a read was tried in an earlier state, and would do the same here. On a disk even
// a pass that only reads can change files.
bool repeats_earlier_state(const Rig& rig) {
  return rig.config->bounds.partial_order && rig.target->disk() == nullptr &&
         rig.passes.any_is_traceless();
}

// Every step and read. A hint only spares the trial of a step that is likely to do something.
void add_steps_and_reads(const Rig& rig, const model::Bucket& bucket, std::vector<Event>& events) {
  Trial trial(rig);
  const bool unflushed = rig.target->may_have_unflushed();
  if (unflushed || trial.flush_matters()) events.push_back({"flush"});
  for (const Service service : kServices) {
    const bool of_snapshots = service == Service::snapshot_gc || service == Service::compaction;
    if (!of_snapshots && rig.config->bounds.only_snapshot_services) continue;
    if ((!expires(service) && rig.target->may_have_work(service)) || trial.step_matters(service))
      events.push_back({"step", {std::string(word_of(service))}});
  }
  // Settling reads what is flushed.
  if ((!unflushed && rig.config->bounds.shortcuts) || repeats_earlier_state(rig)) return;
  std::vector<Event> reads;
  add_reads(rig, bucket, reads);
  for (Event& read : reads) {
    if (trial.read_matters(read)) events.push_back(std::move(read));
  }
}

}  // namespace

std::vector<Event> events_in_scope(const Rig& rig) {
  const model::Bucket* bucket = rig.model.bucket(kScopeBucket);
  if (bucket == nullptr) return {{"bucket", {kScopeBucket}}};
  const Bounds& bounds = rig.config->bounds;
  const bool has_disk = rig.target->disk() != nullptr;
  // On a disk no two crashes leave the same files, so nothing after one would ever meet again.
  if (has_disk && rig.spent.crashes > 0 && rig.spent.crashes == bounds.crashes) return {};
  std::vector<Event> events;
  if (rig.spent.writes < bounds.writes) {
    (bounds.requests == "keys" ? add_key_writes : add_upload_writes)(rig, bucket->tree, events);
  }
  if (rig.spent.snapshots < bounds.snapshots) {
    events.push_back({"snapshot", {kScopeBucket, "s" + std::to_string(rig.spent.snapshots + 1)}});
  }
  for (const model::Snapshot& snapshot : bucket->snapshots) {
    events.push_back({"delete-snapshot", {kScopeBucket, snapshot.name}});
  }
  add_steps_and_reads(rig, *bucket, events);
  if ((!bounds.crashes || rig.spent.crashes < *bounds.crashes) && !repeats_earlier_state(rig)) {
    events.push_back({"crash"});
    if (has_disk) events.push_back({"crash", {"power-loss"}});
  }
  return events;
}

// Settling begins with a flush. On a disk a path may end before that is offered.
bool settling_begins_with_flush(const Rig& rig) {
  return rig.config->bounds.shortcuts && rig.target->disk() == nullptr &&
         rig.model.bucket(kScopeBucket) != nullptr && rig.target->may_have_unflushed();
}

void add_fingerprint(const Rig& rig, Hasher& hasher) {
  // A new writer's id is above all others, whichever the last was. `passes` is about the way here.
  const auto& [model, held_blocks, clients, spent, old_server, fallback, ever_allocated,
               last_writer, passes] = static_cast<const State&>(rig);
  const auto& [writes, snapshots, crashes, paths] = spent;
  kit::hash_all(hasher, model, held_blocks, clients, writes, snapshots, paths,
                rig.config->bounds.crashes ? crashes : 0);
}

std::vector<Scope> scopes() {
  const auto in_memory = [](Values settings) {
    settings.insert(
        {{"store", "memory"}, {"compaction", "off"}, {"index-stride", "64"}, {"adjacent", "on"}});
    return settings;
  };
  const Values on_rocksdb = {{"store", "rocksdb"}};
  const Event bucket{"bucket", {kScopeBucket}};
  const Event put{"put", {"b/k1"}};
  return {
      {"filter-purge",
       "two key names, three writes, two snapshots and their deletion, any crashes",
       in_memory({}),
       {bucket, {"flush"}},
       on_rocksdb},
      {"snapshot-delete",
       "delete two snapshots around a rename, without intervals",
       in_memory({{"reclaim", "fallback"}, {"writes", "3"}}),
       {bucket,
        put,
        {"snapshot", {"b", "s1"}},
        {"rename", {"b/k1", "b/k2"}},
        {"snapshot", {"b", "s2"}}},
       on_rocksdb},
      {"multipart",
       "an upload of two parts over a key, one snapshot, any crashes",
       in_memory({{"requests", "uploads"}, {"writes", "5"}, {"snapshots", "1"}}),
       {bucket, put, {"mpu-start", {"b/k1", "u"}}, {"flush"}},
       on_rocksdb},
      {"compaction",
       "on RocksDB: a snapshot is compacted on its predecessor while either goes, one crash",
       {{"services", "snapshots"},
        {"writes", "0"},
        {"crashes", "1"},
        {"index-stride", "64"},
        {"adjacent", "on"}},
       {bucket,
        put,
        put,
        {"snapshot", {"b", "s1"}},
        {"delete", {"b/k1"}},
        {"snapshot", {"b", "s2"}},
        {"pass", {"compaction"}}}},
  };
}

}  // namespace reclaimsim::om
