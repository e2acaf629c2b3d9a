// Header lines come in any order, so `set` and `bug` wait until the first event, when the subject
// is known.
#include "sim/trace/parse.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "sim/trace/grammar.h"
#include "sim/trace/limits.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

class TraceParser {
 public:
  enum class Events { keep, only_check };

  TraceParser(std::span<const Subject> subjects, Events events)
      : subjects_(subjects), subject_(subjects.data()), events_(events) {}

  [[nodiscard]] std::size_t line() const { return line_; }

  ParsedTrace parse(std::string_view text) {
    while (!text.empty()) {
      ++line_;
      const std::string_view line = take_line(text);
      if (line.size() > kMostLineBytes) {
        throw InputError(fmt::format("the line is over the limit of {} bytes", kMostLineBytes));
      }
      if (std::vector<Token> tokens = tokenize(line); !tokens.empty()) take(std::move(tokens));
    }
    // An empty file, as a failed download leaves, must not pass for a regression test.
    if (in_header_ && seen_.empty() && waiting_.empty()) {
      line_ = 1;
      throw InputError("the trace is empty");
    }
    close_header();
    return std::move(parsed_);
  }

 private:
  struct Waiting {
    std::size_t line;
    Token token;  // a setting, or the bug when it has no key
  };

  void take(std::vector<Token> tokens) {
    const std::string word = tokens[0].key.empty() ? lower_case(tokens[0].value) : "";
    const std::span<const Token> rest = std::span(tokens).subspan(1);
    if (is_header(word, rest)) {
      if (!in_header_) throw InputError(cited(word) + " must come before the first event");
      take_header(word, rest);
      return;
    }
    if (in_header_ && !has_event(word)) suggest_header(word);
    close_header();
    if (parsed_.lines.size() == kMostEvents) {
      throw InputError(fmt::format("the trace is over the limit of {} events", kMostEvents));
    }
    Event event = read_event(*subject_, std::move(tokens));
    if (events_ == Events::keep) parsed_.trace.events.push_back(std::move(event));
    parsed_.lines.push_back(line_);
  }

  [[nodiscard]] bool has_event(std::string_view word) const {
    for (std::size_t index = 0; index < event_spec_count(*subject_); ++index) {
      if (lower_case(event_spec(*subject_, index).word) == word) return true;
    }
    return false;
  }

  // A subject may have an event called `set`, as key-value stores do.
  [[nodiscard]] bool is_header(std::string_view word, std::span<const Token> rest) const {
    if (word != "format" && word != "subject" && word != "set" && word != "bug") return false;
    if (!has_event(word)) return true;
    return in_header_ && !rest.empty() && (word != "set" || !rest[0].key.empty());
  }

  // Up here a typo may be of a header word too, or the `subject` line may be missing.
  void suggest_header(std::string_view word) const {
    if (word.empty()) return;
    std::vector<std::string> words = {"format", "subject", "set", "bug"};
    for (std::size_t index = 0; index < event_spec_count(*subject_); ++index) {
      words.push_back(event_spec(*subject_, index).word);
    }
    std::string cause = unknown_word(subject_->name + " event", word, words);
    if (!seen_.contains("subject") && subjects_.size() > 1) {
      cause += fmt::format(" (with no `subject` line, the subject is {})", subject_->name);
    }
    throw InputError(cause);
  }

  void take_header(const std::string& word, std::span<const Token> rest) {
    if (word == "set") {
      if (rest.empty() || std::any_of(rest.begin(), rest.end(),
                                      [](const Token& token) { return token.key.empty(); })) {
        throw InputError("a setting is written set KEY=VALUE, with no space around the '='");
      }
      for (const Token& token : rest) {
        if (settings_.emplace(token.key, token.value).second) waiting_.push_back({line_, token});
      }
      if (settings_.size() > kMostSettings) {
        throw InputError(fmt::format("the trace is over the limit of {} settings", kMostSettings));
      }
      return;
    }
    if (rest.size() != 1 || !rest[0].key.empty()) {
      throw InputError(cited(word) + " takes one value");
    }
    if (!seen_.insert(word).second) throw InputError(cited(word) + " is given twice");
    if (word == "format") check_format(rest[0].value);
    if (word == "subject") subject_ = &find_subject(subjects_, rest[0].value);
    if (word == "bug") waiting_.push_back({line_, rest[0]});
  }

  static void check_format(std::string_view text) {
    const std::uint64_t format = parse_number(text).value_or(0);
    if (format == 0) throw InputError("the format is a number from 1, not " + cited(text));
    if (format > kTraceFormat) {
      throw InputError(
          fmt::format("the trace has format {}, and this version reads up to format {}; use a "
                      "newer version",
                      format, kTraceFormat));
    }
  }

  void close_header() {
    if (!in_header_) return;
    in_header_ = false;
    parsed_.trace.subject = subject_->name;
    const std::size_t current = line_;
    for (const auto& [line, token] : waiting_) {
      line_ = line;
      if (token.key.empty()) {
        parsed_.trace.bug = read_bug(*subject_, token.value);
      } else {
        read_setting(*subject_, token.key, token.value, parsed_.trace.settings);
      }
    }
    line_ = current;
  }

  std::span<const Subject> subjects_;
  const Subject* subject_;
  Events events_;
  std::size_t line_ = 0;
  bool in_header_ = true;
  std::set<std::string> seen_;
  std::set<std::pair<std::string, std::string>> settings_;
  std::vector<Waiting> waiting_;
  ParsedTrace parsed_;
};

}  // namespace

ParsedTrace parse_with_lines(std::string_view bytes, std::string_view file_name,
                             std::span<const Subject> subjects) {
  const std::string name = printable(file_name);
  if (subjects.empty()) throw InputError(name + ": there is no subject to read the trace for");
  if (bytes.size() > kMostFileBytes) {
    throw InputError(fmt::format("{}: over the limit of {} MiB", name, kMostFileBytes >> 20U));
  }
  const std::string text = decode_text(bytes, name);
  const auto parse = [&](TraceParser::Events events) {
    TraceParser parser(subjects, events);
    try {
      return parser.parse(text);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}:{}: {}", name, parser.line(), error.what()));
    }
  };
  // Events take many times the memory of their text, which a refused trace should never cost.
  if (text.size() > kMostLineBytes) parse(TraceParser::Events::only_check);
  return parse(TraceParser::Events::keep);
}

Trace parse_trace(std::string_view bytes, std::string_view file_name,
                  std::span<const Subject> subjects) {
  return parse_with_lines(bytes, file_name, subjects).trace;
}

}  // namespace reclaimsim
