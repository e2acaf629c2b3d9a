#include "properties/om/events/operation.h"

#include <unordered_map>

namespace reclaimsim::om {

const std::vector<Operation>& operations() {
  static const std::vector<Operation> kAll = [] {
    std::vector<Operation> all;
    for (const auto group : {bucket_operations, key_operations, writer_operations, read_operations,
                             background_operations, surrounding_operations}) {
      for (Operation& operation : group()) all.push_back(std::move(operation));
    }
    return all;
  }();
  return kAll;
}

const Operation& operation_of(const Event& event) {
  static const auto kByWord = [] {
    std::unordered_map<std::string_view, const Operation*> by_word;
    for (const Operation& operation : operations()) by_word[operation.spec.word] = &operation;
    return by_word;
  }();
  return *kByWord.at(event.word);
}

}  // namespace reclaimsim::om
