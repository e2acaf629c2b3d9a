// One line of a trace as tokens, and the quoting that lets any bytes be a token.
//
// A quote is special only where a value starts, and `#` only where a token starts. So a name that
// is typed bare, such as b/<i>"x"#1, is never silently changed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim {

struct Token {
  std::string key;  // empty unless the token is key=value
  std::string value;
};

// Removes the first line from `text`, and returns it without its ending.
std::string_view take_line(std::string_view& text);

std::string_view trimmed(std::string_view text);

// Throws InputError.
std::vector<Token> tokenize(std::string_view line);

// Text that tokenize() reads as one token with this value.
std::string quote_value(std::string_view value);

}  // namespace reclaimsim
