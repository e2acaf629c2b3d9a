#include "properties/log/explain/words.h"

#include <fmt/core.h>

#include <array>
#include <cctype>

#include "reclaimsim/trace.h"

namespace reclaimsim::log {

std::string describe(const model::Key& key) {
  Event wordless{"", {key.name}};
  if (key.table != 0) wordless.options["table"] = std::to_string(key.table);
  return fmt::format("`{}`", print_event(wordless).substr(1));
}

std::string describe(const model::Key& key, target::Version version) {
  return fmt::format("version {} of {}", raw(version), describe(key));
}

std::string_view reply_words(model::Reply reply) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"ok", "refused: too large", "refused: too few backups", "not found"});
  return kWords[target::raw(reply)];
}

std::string capitalized(std::string text) {
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

}  // namespace reclaimsim::log
