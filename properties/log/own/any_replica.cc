#include "properties/log/own/any_replica.h"

#include <fmt/core.h>
#include <rocksdb/env.h>

#include <map>

#include "properties/log/checks/checks.h"
#include "properties/log/own/inspect.h"

namespace reclaimsim::log {
namespace {

using BackupsByContent = std::map<std::string, BackupId>;

std::map<SegmentId, BackupsByContent> distinct_replicas(const Master& master) {
  std::map<SegmentId, BackupsByContent> replicas;
  rocksdb::Env& env = *master.environment.env;
  for (std::uint32_t id = 0; id < master.options.backups; ++id) {
    const Backup backup(env, master.directory, BackupId{id});
    for (const auto& [segment, replica] : replicas_on(backup, master.log)) {
      replicas[segment].emplace(encode_update(replica), BackupId{id});
    }
  }
  return replicas;
}

Check recover_from(BackupId only, SegmentId segment, const model::Store& store,
                   const Master& master, const Disk& disk) {
  Disk copy = disk;
  copy.strike({Fault::Kind::kill});
  copy.restart();
  for (std::uint32_t id = 0; id < master.options.backups; ++id) {
    if (BackupId{id} == only) continue;
    Backup(*copy.env(), master.directory, BackupId{id}).remove(segment).PermitUncheckedError();
  }
  std::unique_ptr<Cluster> cluster;
  if (!Cluster::open(master.options, master.directory, {copy.env()}, &cluster).ok()) {
    return std::nullopt;
  }
  const model::Objects recovered = served_objects(*cluster);
  Check violation = check_nothing_returned(store, recovered);
  if (!violation) violation = check_nothing_lost(store, recovered);
  if (!violation) return std::nullopt;
  violation->message +=
      fmt::format(", if only backup {} answers for segment {}", number(only), to_string(segment));
  return violation;
}

}  // namespace

Check check_any_replica(const model::Store& store, const Master& master, const Disk& disk) {
  for (const auto& [segment, replicas] : distinct_replicas(master)) {
    if (replicas.size() < 2) continue;
    for (const auto& [content, backup] : replicas) {
      if (Check violation = recover_from(backup, segment, store, master, disk)) return violation;
      Recorder::progress();
    }
  }
  return std::nullopt;
}

}  // namespace reclaimsim::log
