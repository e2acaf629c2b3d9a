#include "properties/rocksdb/subject.h"

#include <rocksdb/version.h>

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/clients/search.h"
#include "properties/rocksdb/clients/world.h"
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
      .events = with_client_option(operations().specs()),
      .settings = setting_specs(),
      .probes = {"event-inside-flush", "event-inside-compaction", "read-after-error", "resumed",
                 "fault-during-recovery", "unsynced-write-lost", "prepared-transaction-recovered"},
      .focuses = {threads_focus()},
      .events_per_seed = 60,
      .open =
          [](const Setup& setup, Recorder& recorder) {
            return has_clients(setup) ? open_shared_world(setup, recorder)
                                      : open_world(setup, recorder);
          },
      .draw_settings =
          [](std::string_view focus, Choices& choices) {
            return focus.empty() ? draw_settings(choices) : draw_settings_for_clients(choices);
          },
      .system = "RocksDB " + rocksdb::GetRocksVersionAsString(),
      .native = std::make_shared<Native>(Native{.read_setting = read_native_setting,
                                                .read_options = read_configuration,
                                                .rules_out = setting_rules_out,
                                                .open_for_export = open_scripted_world,
                                                .write_program = write_program}),
      .threads_if = has_clients,
      .races_inside_rocksdb = true};
  return real;
}

}  // namespace reclaimsim::rocksdb_subject
