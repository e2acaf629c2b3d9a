#include "properties/log/own/no_leak.h"

#include <fmt/core.h>
#include <rocksdb/env.h>

#include <map>

#include "properties/log/own/terms.h"

namespace reclaimsim::log {
namespace {

constexpr const char* kNoLeak = "no-leak";

class Census {
 public:
  explicit Census(const model::Store& store) : store_(store) {}

  Check count(const Replica& segment, const std::string& where, Place place) {
    if (segment.closed && segment.bytes.empty()) {
      return Violation{kNoLeak, where + " is empty", {}, place};
    }
    for (const auto& [entry, offset] : decode_entries(segment.bytes)) {
      if (entry.has_tombstone()) {
        return Violation{kNoLeak,
                         fmt::format("{} still has a tombstone for version {}", where,
                                     number(entry.dead_version)),
                         target_version(entry.dead_version)};
      }
      if (!entry.has_object()) {
        return Violation{kNoLeak, where + " still has a version note", {}, place};
      }
      const model::Key key = model_key(entry);
      if (!store_.references(key, std::string(entry.value))) {
        return Violation{
            kNoLeak, fmt::format("{} still has the dead {}", where, describe(key, entry.version)),
            target_version(entry.version)};
      }
      ++copies_[key];
    }
    heads_ += segment.closed ? 0 : 1;
    return std::nullopt;
  }

  Check expect_copies(std::size_t expected, std::string_view where) {
    for (const auto& [key, object] : store_.objects()) {
      if (copies_[key] == expected) continue;
      return Violation{kNoLeak,
                       fmt::format("there are {} copies of {} {}, not {}", copies_[key],
                                   describe(key), where, expected),
                       target::Version{object.version}};
    }
    if (heads_ == expected) return std::nullopt;
    return Violation{kNoLeak,
                     fmt::format("there are {} open segments {}, not {}", heads_, where, expected)};
  }

 private:
  const model::Store& store_;
  std::map<model::Key, std::size_t> copies_;
  std::size_t heads_ = 0;
};

Check count_files(rocksdb::Env& env, const Backup& backup, Census& census) {
  const std::string& directory = backup.directory();
  std::vector<std::string> names;
  if (!env.GetChildren(directory, &names).ok()) {
    return Violation{kNoLeak, "cannot list " + directory};
  }
  for (const std::string& name : names) {
    const std::string path = fmt::format("{}/{}", directory, name);
    std::string file;
    const bool read = rocksdb::ReadFileToString(&env, path, &file).ok();
    const ParsedReplica parsed = parse_replica(file);
    if (!read || !parsed.replica || parsed.torn) return Violation{kNoLeak, path + " is no replica"};
    const Place place = place_of(segment_named(name).value_or(SegmentId{}));
    if (Check violation = census.count(*parsed.replica, path, place)) return violation;
    Recorder::progress();
  }
  return std::nullopt;
}

}  // namespace

Check check_no_leak(const model::Store& store, const Master& master) {
  Census memory(store);
  for (const auto& [id, segment] : master.segments) {
    if (Check violation = memory.count(segment.content, "segment " + to_string(id), place_of(id))) {
      return violation;
    }
  }
  if (Check violation = memory.expect_copies(1, "in memory")) return violation;

  Census files(store);
  rocksdb::Env& env = *master.environment.env;
  for (std::uint32_t id = 0; id < store.limits().backups; ++id) {
    const Backup backup(env, master.directory, BackupId{id});
    if (Check violation = count_files(env, backup, files)) return violation;
  }
  return files.expect_copies(store.limits().replicas, "on the backups");
}

}  // namespace reclaimsim::log
