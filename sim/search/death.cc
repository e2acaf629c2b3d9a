#include "sim/search/death.h"

#include <algorithm>
#include <sstream>

#include "sim/schedule/hang.h"
#include "sim/search/executor.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {
namespace {

constexpr std::size_t kShownLines = 12;

bool quotes_assertion(std::string_view text) {
  return text.find("ssert") != std::string_view::npos;
}

// How Go and Java begin to say why they stop.
bool states_cause(std::string_view line) {
  return line.starts_with("panic:") || line.starts_with("fatal error:") ||
         line.starts_with("Exception in thread");
}

// A runtime's or a sanitizer's report may run for pages, and its cause stands at the top.
std::span<const std::string> telling_lines(std::span<const std::string> lines) {
  auto first = std::ranges::find_if(lines, [](const std::string& line) {
    return states_cause(line) || line.find("ERROR: AddressSanitizer") != std::string::npos;
  });
  const std::span rest = first == lines.end() ? lines.last(std::min(kShownLines, lines.size()))
                                              : std::span(first, lines.end());
  return rest.first(std::min(kShownLines, rest.size()));
}

}  // namespace

Failure death_failure(std::string_view property, std::string how,
                      std::span<const std::string> output, std::span<const Frame> frames) {
  Failure failure{.property = std::string(property), .message = std::move(how)};
  if (property == kNoAbort && !output.empty() && quotes_assertion(output.back())) {
    failure.message += ": " + output.back();
  } else if (const auto cause = std::ranges::find_if(output, states_cause);
             property == kNoAbort && cause != output.end()) {
    failure.message += ": " + *cause;
  } else if (property == kNoAbort && !frames.empty()) {
    failure.message += " in " + frames[0].function;
  }
  if (!output.empty()) failure.story.emplace_back("The last that it printed:");
  for (const std::string& line : telling_lines(output)) failure.story.push_back("  " + line);
  if (!frames.empty()) failure.story.emplace_back(kBacktraceHeading);
  for (const Frame& frame : frames.first(std::min(kShownLines, frames.size()))) {
    failure.story.push_back("  " + frame.function + frame.place);
  }
  return failure;
}

std::string failure_kind(const Failure& failure, std::span<const Frame> frames) {
  for (const std::string_view sort : {schedule::kDeadlock, schedule::kLivelock}) {
    if (failure.property == kNoHang && failure.message.starts_with(sort)) {
      return failure.property + ": " + std::string(sort);
    }
  }
  if (failure.property != kNoAbort) return failure.property;
  std::string kind = failure.property + ":";
  std::istringstream words(failure.message);
  for (std::string word; words >> word;) {
    if (word.find_first_of("0123456789/") == std::string::npos) kind += " " + word;
  }
  if (quotes_assertion(failure.message)) return kind;
  for (const Frame& frame : frames.first(std::min<std::size_t>(2, frames.size()))) {
    kind += ", " + frame.function + frame.place;
  }
  return kind;
}

}  // namespace reclaimsim
