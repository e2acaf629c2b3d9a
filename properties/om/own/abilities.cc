#include "properties/om/own/abilities.h"

#include "properties/om/events/operation.h"

namespace reclaimsim::om {

const Abilities& own_abilities() {
  static const Abilities kAll = [] {
    Abilities all{.words = {"fso", "paging", "any-name", "byte-names", "exact-reclaim", "usage",
                            "chain", "exclusive-size", "rows", "explain", "history", "s3-listing",
                            "empty-hsync", "exact-limits"}};
    for (const Operation& operation : operations().all()) all.words.insert(operation.spec.word);
    for (const Service service : kServices) {
      all.services[service].assign(steps_of(service).begin(), steps_of(service).end());
    }
    return all;
  }();
  return kAll;
}

}  // namespace reclaimsim::om
