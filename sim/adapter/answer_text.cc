#include "sim/adapter/answer_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <stdexcept>
#include <vector>

#include "reclaimsim/subject.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// Copying a value recurses, and each value costs up to 100 bytes. Past these limits the stack or
// the memory would run out, which would pass for a crash of the system.
void check_size(std::string_view line) {
  constexpr std::ptrdiff_t kMostDepth = 200;
  constexpr std::size_t kMostValues = 8'000'000;
  std::ptrdiff_t depth = 0;
  std::size_t values = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char byte = line[at];
    if (byte == '"') in_string = !in_string;
    if (in_string) {
      if (byte == '\\') ++at;
      continue;
    }
    if (byte == ']' || byte == '}') --depth;
    if ((byte == '[' || byte == '{') && ++depth > kMostDepth) {
      throw std::invalid_argument(fmt::format("it is nested more than {} deep", kMostDepth));
    }
    if ((byte == '[' || byte == '{' || byte == ',') && ++values > kMostValues) {
      throw std::invalid_argument(fmt::format("it holds more than {} values", kMostValues));
    }
  }
}

// NOLINTNEXTLINE(misc-no-recursion): check_size() bounds the depth
void find_type(const nlohmann::json& value, const std::string& path, std::string_view type,
               std::vector<std::string>& paths) {
  constexpr std::size_t kMostNamed = 6;
  const std::string quoted = "`" + path + "`";
  if (!path.empty() && value.type_name() == type && paths.size() < kMostNamed &&
      std::ranges::find(paths, quoted) == paths.end()) {
    paths.push_back(quoted);
  }
  if (!value.is_structured()) return;
  for (const auto& part : value.items()) {
    find_type(part.value(),
              value.is_array() ? path + "[]" : path + (path.empty() ? "" : ".") + part.key(), type,
              paths);
  }
}

}  // namespace

nlohmann::json parse_answer(std::string_view line) {
  check_size(line);
  nlohmann::json answer;
  try {
    answer = nlohmann::json::parse(line, nullptr, false);
  } catch (const std::bad_alloc&) {
    throw std::invalid_argument("it is too large for the memory that the harness has");
  }
  Recorder::progress();
  if (answer.is_object()) return answer;
  throw std::invalid_argument("it is not a JSON object; a log belongs on standard error");
}

std::optional<std::string> alarm_in(const nlohmann::json& answer, const char* member) {
  const auto found = answer.find(member);
  if (found == answer.end() || found->is_null() || *found == false) return std::nullopt;
  if (!found->is_string()) {
    throw std::invalid_argument(
        fmt::format("its `{}` must be a string, and is {}", member, cited(found->dump())));
  }
  // Alone, it is an exception without a message. Among others, it may be a field that was not set.
  if (found->get_ref<const std::string&>().empty() && answer.size() > 1) {
    throw std::invalid_argument(
        fmt::format("its `{}` is empty; leave it out, or say what happened", member));
  }
  return found->get<std::string>();
}

std::string with_members_at_fault(std::string_view cause, std::string_view line) {
  if (!cause.starts_with("[json.exception.")) return std::string(cause);
  const bool of_type = cause.starts_with("[json.exception.type_error");
  cause.remove_prefix(cause.find("] ") + 2);
  std::vector<std::string> paths;
  // Such a message ends with the type that was met.
  if (of_type && !line.empty())
    find_type(parse_answer(line), "", cause.substr(cause.rfind(' ') + 1), paths);
  return std::string(cause) + (paths.empty() ? "" : ", in " + joined(paths, " or "));
}

}  // namespace reclaimsim
