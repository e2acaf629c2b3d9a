#include "sim/trace/finding_comment.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sim/trace/text.h"
#include "sim/trace/tokens.h"
#include "sim/trace/trigger.h"

namespace reclaimsim {
namespace {

constexpr std::array<std::string_view, 6> kCommentKeys = {"breaks",  "says",    "within",
                                                          "through", "repeats", "trigger"};

// Text pasted from a page often has no-break spaces.
std::string with_plain_blanks(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::string_view bytes = text.substr(0, first_character(text).bytes);
    plain += trimmed(bytes).empty() ? " " : bytes;
    text.remove_prefix(bytes.size());
  }
  return plain;
}

std::string_view without_leading(std::string_view text, std::string_view bytes) {
  return text.substr(std::min(text.size(), text.find_first_not_of(bytes)));
}

std::string_view key_near(std::string_view word) {
  constexpr std::size_t kLongWord = 7;
  constexpr std::array<std::string_view, 5> kProse = {"though", "thought", "thorough", "tough",
                                                      "stays"};
  if (std::ranges::find(kProse, word) != kProse.end()) return {};
  for (const std::string_view key : kCommentKeys) {
    if (word.empty() || word.size() > 2 * kLongWord || word[0] != key[0]) continue;
    if (edit_distance(word, key) <= (key.size() < kLongWord ? 1U : 2U)) return key;
  }
  return {};
}

}  // namespace

// Prose may begin with the same word: "# trigger a flush, and then".
bool FindingComments::reads_as_value(std::string_view key, std::string_view text) const {
  if (text.empty()) return false;
  const bool is_one_word = text.find(' ') == std::string_view::npos && !text.ends_with('.');
  if (key == "repeats") return lower_case(text) == "no";
  if (key == "trigger") {
    try {
      read_trigger(subject_, text);
      return !in_sentence_ || !text.ends_with('.');
    } catch (const InputError&) {
      return false;
    }
  }
  if (in_sentence_ || text.ends_with('.')) return false;
  if (key == "within") return is_one_word;
  if (key == "breaks") return is_one_word || text.find(' ') > text.find_first_of(",-");
  return !text.starts_with("that ");
}

std::optional<FindingComment> FindingComments::read(std::string_view line) {
  const std::string plain = with_plain_blanks(line);
  const std::string_view whole = trimmed(plain);
  const std::string_view body = without_leading(whole, "# ");
  const auto is_letter = [](char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; };
  const std::string_view word(body.begin(), std::ranges::find_if_not(body, is_letter));
  const std::string_view key = whole.starts_with('#') ? key_near(lower_case(word)) : "";
  const std::string_view rest = trimmed(body.substr(word.size()));
  if (!key.empty()) {
    const bool has_one_sign = std::count(whole.begin(), body.begin(), '#') == 1;
    if (has_one_sign && lower_case(word) == key && rest.starts_with(':')) {
      in_sentence_ = false;
      // A trigger may quote a name with any sort of blank.
      const std::string_view text = key == "trigger" ? line.substr(line.find(':')) : rest;
      return FindingComment{std::string(key), std::string(trimmed(text.substr(1)))};
    }
    constexpr std::string_view kWideColon = "\xef\xbc\x9a";
    const bool is_prose = word[0] < 'a' && (key == "says" || key == "through");
    if (rest.starts_with(':') || rest.starts_with(kWideColon) ||
        (!is_prose && reads_as_value(key, without_leading(rest, " =;.-")))) {
      throw InputError(fmt::format("{} is no comment that a finding has; did you mean `# {}: ...`?",
                                   cited(whole), key));
    }
  }
  in_sentence_ = whole.starts_with('#') && !body.empty() &&
                 std::string_view(".!?").find(body.back()) == std::string_view::npos;
  return std::nullopt;
}

}  // namespace reclaimsim
