#include "properties/rocksdb/events/operation.h"

namespace reclaimsim::rocksdb_subject {

const kit::Operations<Operation>& operations() {
  static const kit::Operations<Operation> kAll = {
      write_operations(),      read_operations(),      iterator_operations(),
      compaction_operations(), ingestion_operations(), family_operations(),
      copy_operations(),       backup_operations(),    transaction_operations(),
      lifecycle_operations(),  fault_operations(),     upkeep_operations()};
  return kAll;
}

std::string perform(Rig& rig, const Event& event) {
  const std::string family = family_of(event);
  if (rig.primary->family(family) == nullptr) return refused("no family " + family);
  return operations().of(event.word).run(rig, event);
}

Field flag(std::string name) { return choice_field(std::move(name), {"no", "yes"}); }
Field key_field(std::string name, Field::Count count) {
  return {.name = std::move(name), .count = count, .may_be_empty = true};
}
Field family_field() { return choice_field("family", {"default", "f", "g"}); }
Field during_any_job() { return choice_field("during", {"compaction", "flush"}); }
Field during_compaction() { return choice_field("during", {"compaction"}); }

bool is_set(const Event& event, std::string_view name) { return event.option(name) == "yes"; }
bool is_error(const Event& event) {
  return event.word == "fault" && event.argument(0) != "kill" && event.argument(0) != "power-loss";
}
std::string family_of(const Event& event) { return std::string(event.option("family", "default")); }
std::string refused(std::string_view reason) { return "refused: " + std::string(reason); }

}  // namespace reclaimsim::rocksdb_subject
