#include "properties/log/search/stand_ins.h"

namespace reclaimsim::log {

std::vector<Event> stand_ins_for(const Event& event) {
  if (event.word == "step") return {{"pass", event.arguments, event.options}};
  // These may matter only because they lead to a recovery,
  for (const char* word : {"fault", "backup-down", "backup-up", "roll", "settle"}) {
    if (event.word == word) return {{"crash"}};
  }
  // and these only because they close the head.
  if (event.word == "put" || event.word == "delete" || event.word == "pass") return {{"roll"}};
  return {};
}

}  // namespace reclaimsim::log
