// An adapter's line as JSON, read so that no line can harm the harness.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace reclaimsim {

// An object. Throws std::invalid_argument with the cause.
nlohmann::json parse_answer(std::string_view line);

// The text of `crash` or `error`, unless the answer has none. Throws std::invalid_argument.
std::optional<std::string> alarm_in(const nlohmann::json& answer, const char* member);

// The JSON library says which type it met, but not where. This adds the members that have it.
std::string with_members_at_fault(std::string_view cause, std::string_view line);

}  // namespace reclaimsim
