#include "properties/rocksdb/events/operation.h"

#include <algorithm>

namespace reclaimsim::rocksdb_subject {

std::span<const Operation> operations() {
  static const std::vector<Operation> all = [] {
    std::vector<Operation> joined;
    for (const auto& part :
         {write_operations(), read_operations(), iterator_operations(), compaction_operations(),
          ingestion_operations(), family_operations(), copy_operations(), backup_operations(),
          transaction_operations(), lifecycle_operations()}) {
      joined.insert(joined.end(), part.begin(), part.end());
    }
    return joined;
  }();
  return all;
}

const Operation& operation_of(std::string_view word) {
  return *std::ranges::find_if(operations(),
                               [&](const Operation& each) { return each.spec.word == word; });
}

std::string perform(Rig& rig, const Event& event) {
  const std::string family = family_of(event);
  if (rig.primary->family(family) == nullptr) return refused("no family " + family);
  return operation_of(event.word).run(rig, event);
}

Field flag(std::string name) { return choice_field(std::move(name), {"no", "yes"}); }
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
