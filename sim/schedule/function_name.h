// A C++ function's name as a person says it.
#pragma once

#include <string>
#include <string_view>

namespace reclaimsim::schedule {

// From a symbol, mangled or not: "Store::put", with no result, parameters or template arguments. A
// lambda is "Store::put::lambda", and so is the library's wrapper that calls one.
std::string plain_function_name(const char* symbol);

// "put" of "Store::put".
std::string_view last_component(std::string_view name);

}  // namespace reclaimsim::schedule
