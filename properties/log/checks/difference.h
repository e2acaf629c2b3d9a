// Where a target's objects differ from the model's.
#pragma once

#include <optional>
#include <string>

#include "model/log/store.h"
#include "properties/log/target/values.h"

namespace reclaimsim::log {

struct Difference {
  model::Key key;
  target::Version expected;
  target::Version actual;
};

// Null stands for no object.
std::optional<Difference> difference_at(const model::Key& key, const model::Object* expected,
                                        const model::Object* actual);
std::optional<Difference> first_difference(const model::Objects& expected,
                                           const model::Objects& actual);
std::string describe(const Difference& difference);

}  // namespace reclaimsim::log
