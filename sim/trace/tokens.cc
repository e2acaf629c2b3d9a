#include "sim/trace/tokens.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "reclaimsim/trace.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

bool is_plain_ascii(char byte) { return byte > ' ' && byte < '\x7f'; }

// The length of the blank that `text` starts with, or 0. Text pasted from a page often has no-break
// spaces, and files that were joined have byte-order marks inside.
std::size_t blank_bytes(std::string_view text) {
  if (text.empty() || is_plain_ascii(text[0])) return 0;
  if (text[0] == ' ') return 1;
  const Character character = first_character(text);
  const char32_t code = character.code;
  const bool blank = code == ' ' || code == '\t' || code == '\f' || code == 0xa0 ||
                     code == 0x202f || code == 0x3000 || code == 0xfeff ||
                     (code >= 0x2000 && code <= 0x200b);
  return blank ? character.bytes : 0;
}

void move_character(std::string_view& rest, std::string& value) {
  const Character character = first_character(rest);
  if (!character.valid) {
    throw InputError(
        fmt::format("the byte {0} is not UTF-8; save the file as UTF-8, or write \"{0}\" in "
                    "double quotes if that byte is meant",
                    printable(rest.substr(0, 1))));
  }
  value += rest.substr(0, character.bytes);
  rest.remove_prefix(character.bytes);
}

// `rest` starts with a backslash.
char take_escape(std::string_view& rest) {
  constexpr std::string_view kLetters = "\\\"nrt";
  constexpr std::string_view kMeanings = "\\\"\n\r\t";
  if (rest.size() >= 2 && kLetters.find(rest[1]) != std::string_view::npos) {
    const char meaning = kMeanings[kLetters.find(rest[1])];
    rest.remove_prefix(2);
    return meaning;
  }
  unsigned char byte = 0;
  if (rest.size() < 4 || rest[1] != 'x' ||
      std::from_chars(rest.data() + 2, rest.data() + 4, byte, 16).ptr != rest.data() + 4) {
    throw InputError(fmt::format(R"(unknown escape {}; choose from \\, \", \n, \r, \t, \xNN)",
                                 cited(rest.substr(0, 2))));
  }
  rest.remove_prefix(4);
  return static_cast<char>(byte);
}

std::string take_value(std::string_view& rest) {
  std::string value;
  if (!rest.starts_with('"') && !rest.starts_with('\'')) {
    value.assign(rest.begin(), std::ranges::find_if_not(rest, is_plain_ascii));
    rest.remove_prefix(value.size());
    while (!rest.empty() && blank_bytes(rest) == 0) move_character(rest, value);
    return value;
  }
  const char quote = rest[0];
  rest.remove_prefix(1);
  while (!rest.starts_with(quote)) {
    if (rest.empty()) throw InputError(fmt::format("the closing {} is missing", quote));
    if (quote == '"' && rest[0] == '\\') {
      value += take_escape(rest);
    } else {
      move_character(rest, value);
    }
  }
  rest.remove_prefix(1);
  if (!rest.empty() && blank_bytes(rest) == 0) {
    throw InputError(fmt::format("{} follows a closing quote; quote the whole value", cited(rest)));
  }
  return value;
}

std::string take_key(std::string_view& rest) {
  const auto is_key_letter = [](char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '0' && byte <= '9') || byte == '-' || byte == '_' || byte == '.';
  };
  const std::size_t end = std::ranges::find_if_not(rest, is_key_letter) - rest.begin();
  if (end == 0 || end == rest.size() || rest[end] != '=') return {};
  std::string key(rest.substr(0, end));
  rest.remove_prefix(end + 1);
  return key;
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const auto end =
      std::ranges::find_if(text, [](char byte) { return byte == '\n' || byte == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  return line;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t blank = blank_bytes(text)) text.remove_prefix(blank);
  while (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
  return text;
}

std::vector<Token> tokenize(std::string_view line) {
  std::vector<Token> tokens;
  while (true) {
    while (const std::size_t blank = blank_bytes(line)) line.remove_prefix(blank);
    if (line.empty() || line[0] == '#') return tokens;
    tokens.push_back({.key = take_key(line), .value = take_value(line)});
  }
}

std::string quote_value(std::string_view value) {
  const auto has_any = [&](std::string_view characters) {
    return value.find_first_of(characters) != std::string_view::npos;
  };
  if (printable(value) == value) {
    if (!value.empty() && !has_any(" #=\"'\\")) return std::string(value);
    // Single quotes have no escapes, so the name stays as it is.
    if (has_any("\"\\") && !has_any("'")) return fmt::format("'{}'", value);
  }
  std::string escaped;
  for (const char byte : value) {
    if (byte == '"' || byte == '\\') escaped += '\\';
    escaped += byte;
  }
  return fmt::format("\"{}\"", printable(escaped));
}

}  // namespace reclaimsim
