#include "properties/vsst/subject.h"

#include "properties/vsst/events/operation.h"
#include "properties/vsst/own/own.h"
#include "properties/vsst/remote/remote.h"
#include "properties/vsst/search/generator.h"
#include "properties/vsst/search/scopes.h"
#include "properties/vsst/search/settings.h"

namespace reclaimsim::vsst {
namespace {

Subject on_any_target() {
  return {.name = "vsst",
          .summary = "a levelled tree with virtual sstables, over RocksDB SST files",
          .events = operations().specs(),
          .settings = setting_specs(),
          .probes = {"bounds-changed-on-a-key", "checkpoint-overtaken", "fault-during-recovery",
                     "batch-interrupted", "interrupted-request-kept", "interrupted-request-lost",
                     "unsynced-write-lost"},
          .focuses = {{kErrorsFocus, "many read and write errors, each of which soon passes"}},
          .events_per_seed = 80,
          .open = {},
          .draw_settings = draw_settings,
          .stand_ins = [](const Event& event) { return operations().stand_ins(event); }};
}

}  // namespace

Subject subject() {
  Subject vsst = on_any_target();
  vsst.scopes = scopes();
  put_on_own_store(vsst);
  vsst.against = [](const std::shared_ptr<Adapter>& adapter) {
    Subject remote = on_any_target();
    put_on_adapter(remote, adapter);
    return remote;
  };
  return vsst;
}

}  // namespace reclaimsim::vsst
