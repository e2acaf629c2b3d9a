#include "sim/adapter/greeting.h"

#include <fmt/core.h>

#include <stdexcept>

namespace reclaimsim {
namespace {

enum class Need { required, optional };

template <typename Value>
void read_member(const nlohmann::json& answer, const char* name, std::string_view type, Need need,
                 Value& value) {
  if (need == Need::optional && (!answer.contains(name) || answer[name].is_null())) return;
  try {
    answer.at(name).get_to(value);
  } catch (const nlohmann::json::exception&) {
    throw std::invalid_argument(fmt::format("its `{}` must be {}", name, type));
  }
}

}  // namespace

Greeting read_greeting(const nlohmann::json& answer) {
  int protocol = 0;
  read_member(answer, "protocol", "a number", Need::required, protocol);
  if (protocol != kProtocolVersion) {
    throw std::invalid_argument(fmt::format("it speaks protocol {}, and this version speaks {}",
                                            protocol, kProtocolVersion));
  }
  Greeting greeting;
  read_member(answer, "subject", "a string", Need::required, greeting.subject);
  read_member(answer, "system", "a string", Need::required, greeting.system);
  read_member(answer, "release", "a string", Need::required, greeting.release);
  read_member(answer, "can", "an array of strings", Need::required, greeting.can);
  read_member(answer, "bugs", "an array of strings", Need::optional, greeting.bugs);
  read_member(answer, "repeats", "true or false", Need::optional, greeting.repeats);
  read_member(answer, "worlds", "a count", Need::optional, greeting.worlds);
  read_member(answer, "disk", "true or false", Need::optional, greeting.disk);
  read_member(answer, "slow", "true or false", Need::optional, greeting.slow);
  greeting.whole = answer;
  return greeting;
}

}  // namespace reclaimsim
