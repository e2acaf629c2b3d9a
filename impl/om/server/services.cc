#include "impl/om/server/services.h"

#include "impl/om/server/write_path.h"

namespace reclaimsim::om::impl {

Step Services::step(Node& node, Service service) {
  switch (service) {
    case Service::key_gc:
      return step_key_gc(node, key_gc, service, submit);
    case Service::deep_clean:
      return step_key_gc(node, deep_clean, service, submit);
    case Service::dir_gc:
      return step_dir_gc(node, dir_gc, submit);
    case Service::snapshot_gc:
      return step_snapshot_gc(node, snapshot_gc, submit);
    case Service::compaction:
      return step_compaction(node, compactor);
    case Service::open_key_gc:
      return step_open_key_gc(node, expired_writers, submit);
    case Service::upload_gc:
      return step_upload_gc(node, expired_uploads, submit);
  }
  return kIdle;
}

bool Services::is_midway(Service service) const {
  switch (service) {
    case Service::key_gc:
      return key_gc.phase != KeyGc::Phase::capture;
    case Service::deep_clean:
      return deep_clean.phase != KeyGc::Phase::capture;
    case Service::dir_gc:
      return dir_gc.phase != DirGc::Phase::capture;
    case Service::snapshot_gc:
      return snapshot_gc.phase != SnapshotGc::Phase::lock;
    case Service::compaction:
      return compactor.phase != Compactor::Phase::choose;
    case Service::open_key_gc:
      return !expired_writers.empty();
    case Service::upload_gc:
      return !expired_uploads.empty();
  }
  return false;
}

}  // namespace reclaimsim::om::impl
