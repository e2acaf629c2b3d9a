#include "properties/rocksdb/target/steady_picks.h"

#include <cstddef>
#include <functional>
#include <mutex>
#include <string>

namespace reclaimsim::rocksdb_subject {

// Members of rocksdb::SyncPoint, whose header is not installed.
[[gnu::weak]] void* sync_points() asm("_ZN7rocksdb9SyncPoint11GetInstanceEv");
[[gnu::weak]] void enable_sync_points(void* self) asm("_ZN7rocksdb9SyncPoint16EnableProcessingEv");
[[gnu::weak]] void
set_sync_callback(void* self, const std::string& point, const std::function<void(void*)>& callback) asm(
    "_ZN7rocksdb9SyncPoint11SetCallBackERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE"
    "RKSt8functionIFvPvEE");

void make_picks_steady() {
  if (sync_points == nullptr || enable_sync_points == nullptr || set_sync_callback == nullptr)
    return;
  static std::once_flag once;
  std::call_once(once, [] {
    set_sync_callback(sync_points(), "CompactionPicker::PickFilesMarkedForCompaction",
                      [](void* index) { *static_cast<std::size_t*>(index) = 0; });
    enable_sync_points(sync_points());
  });
}

}  // namespace reclaimsim::rocksdb_subject
