#include "properties/log/checks/difference.h"

#include <fmt/core.h>

#include "properties/log/explain/words.h"

namespace reclaimsim::log {

std::optional<Difference> difference_at(const model::Key& key, const model::Object* expected,
                                        const model::Object* actual) {
  const bool both = expected != nullptr && actual != nullptr;
  if (both ? *expected == *actual : expected == actual) return std::nullopt;
  const auto version_of = [](const model::Object* object) {
    return target::Version{object == nullptr ? 0 : object->version};
  };
  return Difference{key, version_of(expected), version_of(actual)};
}

std::optional<Difference> first_difference(const model::Objects& expected,
                                           const model::Objects& actual) {
  if (expected == actual) return std::nullopt;
  for (const auto& [key, object] : expected) {
    const auto found = actual.find(key);
    const model::Object* const served = found == actual.end() ? nullptr : &found->second;
    if (auto difference = difference_at(key, &object, served)) return difference;
  }
  for (const auto& [key, object] : actual) {
    if (!expected.contains(key)) return difference_at(key, nullptr, &object);
  }
  return std::nullopt;
}

std::string describe(const Difference& difference) {
  const auto outcome = [](target::Version version) {
    return version == target::Version{} ? "nothing" : fmt::format("version {}", raw(version));
  };
  return fmt::format("for {} the model has {} and the log has {}{}", describe(difference.key),
                     outcome(difference.expected), outcome(difference.actual),
                     difference.expected == difference.actual ? " with another value" : "");
}

}  // namespace reclaimsim::log
