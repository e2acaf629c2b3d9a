#include "impl/log/backup.h"

#include <rocksdb/env.h>

#include <charconv>
#include <optional>
#include <vector>

namespace reclaimsim::log {
namespace {

std::string replica_name(SegmentId segment) { return to_string(segment) + ".replica"; }

}  // namespace

std::optional<SegmentId> segment_named(const std::string& name) {
  const char* const end = name.data() + name.size();
  std::uint32_t log = 0;
  std::uint32_t serial = 0;
  const char* const dot = std::from_chars(name.data(), end, log).ptr;
  if (dot == end) return std::nullopt;
  std::from_chars(dot + 1, end, serial);
  const SegmentId segment = segment_id(LogId{log}, serial);
  if (name != replica_name(segment)) return std::nullopt;
  return segment;
}

Backup::Backup(rocksdb::Env& env, const std::string& cluster_directory, BackupId id)
    : env_(env), directory_(cluster_directory + "/backup-" + std::to_string(number(id))) {}

std::string Backup::path(SegmentId segment) const {
  return directory_ + '/' + replica_name(segment);
}

Status Backup::create(SegmentId segment, std::string_view update) const {
  const Status status = write_file(env_, path(segment), update);
  return status.ok() ? sync_directory(env_, directory_) : status;
}

Status Backup::update(SegmentId segment, std::string_view update) const {
  return append_to_file(env_, path(segment), update);
}

Status Backup::remove(SegmentId segment) const {
  // The sweeper may have come before the cleaner.
  if (env_.FileExists(path(segment)).IsNotFound()) return Status::OK();
  return env_.DeleteFile(path(segment));
}

Status Backup::list(std::set<SegmentId>* segments) const {
  std::vector<std::string> names;
  Status status = env_.GetChildren(directory_, &names);
  for (const std::string& name : names) {
    if (const auto segment = segment_named(name)) segments->insert(*segment);
  }
  return status;
}

Status Backup::load(SegmentId segment, ParsedReplica* parsed) const {
  std::string file;
  Status status = rocksdb::ReadFileToString(&env_, path(segment), &file);
  if (status.ok()) *parsed = parse_replica(file);
  return status;
}

}  // namespace reclaimsim::log
