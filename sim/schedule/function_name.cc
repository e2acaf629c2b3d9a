#include "sim/schedule/function_name.h"

#include <cxxabi.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

namespace reclaimsim::schedule {
namespace {

constexpr std::string_view kLambda = "{lambda";

int nesting_change(char letter) {
  if (std::string_view("<({[").find(letter) != std::string_view::npos) return 1;
  return std::string_view(">)}]").find(letter) != std::string_view::npos ? -1 : 0;
}

void erase_all(std::string& text, std::string_view part) {
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos;) {
    text.erase(at, part.size());
  }
}

// The text outside all brackets, up to the first lambda or operator.
std::string outermost_name(std::string_view text) {
  std::string name;
  int depth = 0;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (depth == 0 && text.starts_with(kLambda)) return name + "lambda";
    const bool starts_word = name.empty() || name.back() == ':';
    if (depth == 0 && starts_word && text.starts_with("operator")) {
      // Debug information has no more than this for a lambda.
      if (text.starts_with("operator()")) return name + (name.empty() ? "lambda" : "operator()");
      return name + std::string(text.substr(0, text.find('(')));
    }
    const int change = nesting_change(text[0]);
    if (depth == 0 && text[0] == ' ') {
      name.clear();  // it was the type of the result
    } else if (depth == 0 && change == 0) {
      name += text[0];
    }
    depth += change;
  }
  return name;
}

// Of a wrapper whose template arguments name a lambda: that argument.
std::string_view wrapped_lambda(std::string_view text) {
  std::size_t start = text.find(kLambda);
  if (start == std::string_view::npos) return {};
  for (int depth = 0; start > 0; --start) {
    depth -= nesting_change(text[start - 1]);
    if (depth < 0 || (depth == 0 && text[start - 1] == ' ')) break;
  }
  return text.substr(start);
}

}  // namespace

std::string plain_function_name(const char* symbol) {
  const std::string_view given = symbol;
  // What follows a dot tells the optimiser's copies apart.
  const std::string stem(given.substr(0, given.find('.')));
  const std::unique_ptr<char, decltype(&std::free)> demangled(
      stem.starts_with("_Z") ? abi::__cxa_demangle(stem.c_str(), nullptr, nullptr, nullptr)
                             : nullptr,
      &std::free);
  std::string text = demangled ? demangled.get() : stem;
  for (const char* noise : {"(anonymous namespace)::", " const", " volatile", " &&", " &"}) {
    erase_all(text, noise);
  }
  // clang numbers its lambdas.
  for (std::size_t at = 0; (at = text.find("::$_", at)) != std::string::npos;) {
    text.replace(at + 2, text.find_first_not_of("0123456789", at + 4) - at - 2, "{lambda}");
  }
  std::string name = outermost_name(text);
  const bool is_wrapper = name.ends_with("::_M_run") || name.ends_with("::_M_invoke");
  const std::string_view lambda = is_wrapper ? wrapped_lambda(text) : "";
  return lambda.empty() ? name : outermost_name(lambda);
}

std::string_view last_component(std::string_view name) {
  const std::size_t colons = name.rfind("::");
  return colons == std::string_view::npos ? name : name.substr(colons + 2);
}

}  // namespace reclaimsim::schedule
