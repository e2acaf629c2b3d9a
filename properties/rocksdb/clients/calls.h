// The events that a client can serve beside others. Their grammar is that of operations().
#pragma once

#include <string>
#include <vector>

#include "properties/rocksdb/clients/shared_rig.h"

namespace reclaimsim::rocksdb_subject {

struct ClientCall {
  std::string word;
  std::string_view kind;  // its row in the table of the focus
  std::string (*run)(SharedRig&, const Request&);
  Names options_left_out = {};  // of the event's, beside `during`

  [[nodiscard]] bool takes(std::string_view option) const;
};

const ClientCall* find_client_call(std::string_view word);  // null if it is for one client only
Names client_call_kinds();
std::vector<EventSpec> with_client_option(std::vector<EventSpec> specs);

std::vector<ClientCall> writing_calls();
std::vector<ClientCall> reading_calls();
std::vector<ClientCall> maintenance_calls();
std::vector<ClientCall> copying_calls();

// Lets one client at a time use the iterator or the transaction of that name.
template <typename Held>
std::string use_alone(const ByName<std::shared_ptr<Held>>& all, std::string_view name,
                      const auto& use) {
  const std::shared_ptr<Held> held = look_up(all, name);
  if (!held) return "refused: there is none of that name";
  if (std::exchange(held->is_in_use, true)) return "refused: another client is using it";
  std::string reply = use(*held);
  held->is_in_use = false;
  return reply;
}

}  // namespace reclaimsim::rocksdb_subject
