// Between the implementation's terms and the subject's.
#pragma once

#include <string>

#include "impl/log/cluster.h"
#include "properties/log/explain/history.h"
#include "properties/log/explain/words.h"
#include "properties/log/target/values.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

inline model::Key model_key(const Entry& entry) { return {entry.table, std::string(entry.key)}; }
inline target::Version target_version(Version version) { return target::Version{number(version)}; }
inline Place place_of(SegmentId segment) { return Place{number(segment)}; }

inline std::string describe(const model::Key& key, Version version) {
  return describe(key, target_version(version));
}

Options options_from(const Setup& setup);
Service own_service(target::Service service);
target::CleanerStep cleaner_step(Cleaning::Phase phase);
target::Answer answer_of(const Status& status);

}  // namespace reclaimsim::log
