#include "properties/log/own/repaired.h"

#include <fmt/core.h>

#include <map>

#include "properties/log/own/inspect.h"
#include "properties/log/own/terms.h"

namespace reclaimsim::log {
namespace {

// Each with a segment that has it.
std::map<Version, SegmentId> objects_on(const Backup& backup, LogId log) {
  std::map<Version, SegmentId> versions;
  for (const auto& [segment, replica] : replicas_on(backup, log)) {
    for (const auto& [entry, offset] : decode_entries(replica.bytes)) {
      if (entry.has_object()) versions[entry.version] = segment;
    }
    Recorder::progress();
  }
  return versions;
}

}  // namespace

Check check_repaired(const model::Store& store, const Master& master, rocksdb::Env& env,
                     const Outages& outages) {
  std::map<Version, std::size_t> copies;
  std::map<Version, std::pair<SegmentId, std::uint32_t>> out_of_reach;
  for (std::uint32_t id = 0; id < outages.backups(); ++id) {
    const Backup backup(env, master.directory, BackupId{id});
    for (const auto& [version, segment] : objects_on(backup, master.log)) {
      if (outages.reachable(BackupId{id})) {
        ++copies[version];
      } else {
        out_of_reach[version] = {segment, id};
      }
    }
  }
  for (const auto& [key, object] : store.objects()) {
    const Version version{object.version};
    if (copies[version] >= store.limits().replicas) continue;
    std::string message =
        fmt::format("repair is idle, but the backups that are up have {} of {} replicas of {}",
                    copies[version], store.limits().replicas, describe(key, version));
    if (const auto lost = out_of_reach.find(version); lost != out_of_reach.end()) {
      message += fmt::format("; segment {} has it on backup {}, which is down",
                             to_string(lost->second.first), lost->second.second);
    }
    return Violation{"settles", message, target_version(version)};
  }
  return std::nullopt;
}

}  // namespace reclaimsim::log
