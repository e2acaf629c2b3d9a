#include "properties/rocksdb/subject.h"

#include <rocksdb/version.h>

#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/search/generator.h"
#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/world/world.h"

namespace reclaimsim::rocksdb_subject {

Subject subject() {
  Subject real{
      .name = "rocksdb",
      .summary = "the installed RocksDB itself, through its public API",
      .events = operations().specs(),
      .settings = setting_specs(),
      .probes = {"event-inside-flush", "event-inside-compaction", "read-after-error", "resumed",
                 "fault-during-recovery", "unsynced-write-lost", "prepared-transaction-recovered"},
      .events_per_seed = 60,
      .open = open_world,
      .draw_settings = [](std::string_view, Choices& choices) { return draw_settings(choices); },
      .system = "RocksDB " + rocksdb::GetRocksVersionAsString()};
  return real;
}

}  // namespace reclaimsim::rocksdb_subject
