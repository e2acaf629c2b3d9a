#include "properties/rocksdb/clients/calls.h"

#include <algorithm>

#include "properties/rocksdb/target/knobs.h"

namespace reclaimsim::rocksdb_subject {
namespace {

const std::vector<ClientCall>& client_calls() {
  static const std::vector<ClientCall> kAll = [] {
    std::vector<ClientCall> all;
    for (const auto& part :
         {writing_calls(), reading_calls(), maintenance_calls(), copying_calls()}) {
      all.insert(all.end(), part.begin(), part.end());
    }
    return all;
  }();
  return kAll;
}

}  // namespace

bool ClientCall::takes(std::string_view option) const {
  return option != "during" && std::ranges::count(options_left_out, option) == 0;
}

const ClientCall* find_client_call(std::string_view word) {
  const auto found = std::ranges::find(client_calls(), word, &ClientCall::word);
  return found == client_calls().end() ? nullptr : &*found;
}

Names client_call_kinds() {
  Names kinds;
  for (const ClientCall& call : client_calls()) {
    if (std::ranges::count(kinds, call.kind) == 0) kinds.emplace_back(call.kind);
  }
  return kinds;
}

std::vector<EventSpec> with_client_option(std::vector<EventSpec> specs) {
  for (EventSpec& spec : specs) {
    if (find_client_call(spec.word) == nullptr) continue;
    spec.options.push_back(number_field("client", 1, knob("clients").choices.size()));
  }
  return specs;
}

}  // namespace reclaimsim::rocksdb_subject
