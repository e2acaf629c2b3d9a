#include "properties/rocksdb/subject.h"

#include <rocksdb/version.h>

#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/program/program.h"
#include "properties/rocksdb/search/generator.h"
#include "properties/rocksdb/target/configuration.h"
#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/native_settings.h"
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
      .system = "RocksDB " + rocksdb::GetRocksVersionAsString(),
      .native = std::make_shared<Native>(Native{.read_setting = read_native_setting,
                                                .read_options = read_configuration,
                                                .rules_out = setting_rules_out,
                                                .open_for_export = open_scripted_world,
                                                .write_program = write_program})};
  return real;
}

}  // namespace reclaimsim::rocksdb_subject
