// What a target can do, and so which events, names and settings a trace may have.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "properties/om/target/service.h"
#include "reclaimsim/event.h"

namespace reclaimsim::om {

struct Abilities {
  std::set<std::string, std::less<>> words = {};  // of events, and the further words of `can`
  std::map<Service, std::vector<std::string>> services = {};  // with the steps that it can stop at
  std::set<std::string, std::less<>> barred_faults = {};      // kinds, and `reorder`
  bool is_adapter = false;
  bool is_on_adapter_disk = false;
  std::uint64_t events_per_seed = 600;

  [[nodiscard]] bool can(std::string_view word) const { return words.contains(word); }
  [[nodiscard]] bool has(Service service) const { return services.contains(service); }
  // Whether some event of this word is possible.
  [[nodiscard]] bool offers(std::string_view event_word) const;
  [[nodiscard]] bool takes_name(std::string_view name) const;
  [[nodiscard]] bool takes_key(std::string_view key) const;
};

bool is_utf8(std::string_view text);

}  // namespace reclaimsim::om
