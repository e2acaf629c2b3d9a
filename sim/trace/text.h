// Text as people save it, and text that is safe to show.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace reclaimsim {

// The file's text in UTF-8, without a byte-order mark. Reads UTF-8 and UTF-16. Throws InputError.
std::string decode_text(std::string_view bytes, std::string_view file_name);

struct Character {
  char32_t code = 0;
  std::size_t bytes = 1;
  bool valid = false;  // false for a byte that starts no UTF-8 sequence
};

// `text` is not empty.
Character first_character(std::string_view text);

// False for control characters, and for those that look like a space or like nothing.
bool is_visible(Character character);

// Valid UTF-8 on one line, with all that is not visible written as \xNN.
std::string printable(std::string_view text);

// The same, keeping its line ends.
std::string printable_lines(std::string_view text);

// Printable, in quotes and cut short, for an error message.
std::string cited(std::string_view text);

std::string lower_case(std::string_view text);
std::string joined(std::span<const std::string> words, std::string_view separator);

// "1 event", "2 events".
std::string counted(std::uint64_t count, std::string_view noun);

// Decimal digits and nothing else.
std::optional<std::uint64_t> parse_number(std::string_view text);

// Edits are insertions, deletions, replacements, and swaps of neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to);

// "unknown WHAT 'word'", then the nearest of `valid`, or all of them when none is near.
std::string unknown_word(std::string_view what, std::string_view word,
                         std::span<const std::string> valid);

}  // namespace reclaimsim
