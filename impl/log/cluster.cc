#include "impl/log/cluster.h"

#include <rocksdb/env.h>

#include "impl/log/cleaner.h"
#include "impl/log/compactor.h"
#include "impl/log/head.h"
#include "impl/log/marks.h"
#include "impl/log/recovery.h"
#include "impl/log/tombstone_log.h"
#include "impl/log/upkeep.h"
#include "impl/log/writes.h"

namespace reclaimsim::log {
namespace {

Status check_options(const Options& options) {
  if (options.segment_bytes < kLeastSegmentBytes || options.segment_bytes > kMostSegmentBytes) {
    return Status::InvalidArgument("a segment must have from 128 bytes to 64 MiB");
  }
  if (options.replicas == 0 || options.replicas > options.backups) {
    return Status::InvalidArgument("there must be a replica, and a backup for each replica");
  }
  if (options.partitions == 0 || options.cleaner_segments == 0 || options.cleaner_entries == 0) {
    return Status::InvalidArgument("partitions and the cleaner's limits must be at least 1");
  }
  return Status::OK();
}

Status check_object(const Options& options, const Key& key, std::string_view value) {
  if (key.name.empty() || key.name.size() > kMostKeyBytes) {
    return Status::InvalidArgument("a key must have from 1 to 65535 bytes");
  }
  const std::size_t most_bytes = options.segment_bytes / 2 - 32;
  if (key.name.size() + value.size() > most_bytes) {
    return Status::InvalidArgument("key and value are over " + std::to_string(most_bytes) +
                                   " bytes");
  }
  return Status::OK();
}

bool step_service(Master& master, Service service, std::size_t pick) {
  switch (service) {
    case Service::cleaner:
      return step_cleaner(master, pick);
    case Service::compactor:
      return compact_one_segment(master, pick);
    case Service::marker:
      return step_tombstone_pass(master, pick) || send_marks_of_one_segment(master, pick);
    case Service::repair:
      return repair_one_segment(master, pick);
    case Service::sweeper:
      return sweep_one_backup(master, pick);
  }
  return false;
}

}  // namespace

Status Cluster::open(const Options& options, const std::string& directory,
                     const Environment& environment, std::unique_ptr<Cluster>* cluster) {
  std::unique_ptr<Cluster> opened(new Cluster(Master{options, directory, environment}));
  Status status = check_options(options);
  if (status.ok()) status = environment.env->CreateDirIfMissing(directory);
  if (status.ok()) status = environment.env->LockFile(directory + "/lock", &opened->lock_);
  if (!status.ok()) return status;
  recover(opened->master_);
  status = opened->master_.status;
  if (status.ok()) *cluster = std::move(opened);
  return status;
}

Cluster::Cluster(const Cluster& other, const Environment& environment) : master_(other.master_) {
  master_.environment = environment;
}

Cluster::~Cluster() {
  if (lock_ != nullptr) master_.environment.env->UnlockFile(lock_).PermitUncheckedError();
}

Status Cluster::writable() const {
  if (halted() || master_.enough_backups()) return master_.status;
  return Status::TryAgain("too few backups are up");
}

Status Cluster::get(const Key& key, Object* object) const {
  if (halted()) return master_.status;
  const auto found = master_.index.find(key);
  if (found == master_.index.end()) return Status::NotFound();
  const Entry entry = master_.entry_at(found->second);
  *object = {std::string(entry.value), entry.version};
  return Status::OK();
}

Status Cluster::put(const Key& key, std::string_view value, Version* version) {
  if (Status status = check_object(master_.options, key, value); !status.ok()) return status;
  if (Status status = writable(); !status.ok()) return status;
  const Version written = write_object(master_, key, value);
  if (version != nullptr) *version = written;
  return master_.status;
}

Status Cluster::erase(const Key& key) {
  if (Status status = writable(); !status.ok()) return status;
  if (!master_.index.contains(key)) return Status::NotFound();
  delete_object(master_, key);
  return master_.status;
}

Status Cluster::roll() {
  if (Status status = writable(); !status.ok()) return status;
  roll_head(master_);
  return master_.status;
}

Status Cluster::step(Service service, bool* worked, std::size_t pick) {
  *worked = false;
  if (Status status = writable(); !status.ok()) return status;
  *worked = step_service(master_, service, pick);
  return master_.status;
}

}  // namespace reclaimsim::log
