#include "properties/vsst/target/words.h"

#include <fmt/core.h>

#include <array>

namespace reclaimsim::vsst {

std::string shown_key(std::string_view key) {
  std::string text;
  bool plain = !key.empty();
  for (const char byte : key) {
    const auto code = static_cast<unsigned char>(byte);
    const bool printable = code >= ' ' && code <= '~' && byte != '"' && byte != '\\';
    text += printable ? std::string(1, byte) : fmt::format("\\x{:02x}", code);
    plain = plain && printable && byte != ' ' && byte != ',';
  }
  return plain ? text : '"' + text + '"';
}

std::string shown_value(const std::optional<std::string>& value) {
  return value ? value->substr(0, value->find('.')) : "nothing";
}

std::string shown_span(const model::Range& span) {
  if (!span.to) return fmt::format("[{}, the end)", shown_key(span.from));
  if (!span.to->ends_with('\0')) {
    return fmt::format("[{}, {})", shown_key(span.from), shown_key(*span.to));
  }
  const std::string last = span.to->substr(0, span.to->size() - 1);
  if (last == span.from) return fmt::format("[{}]", shown_key(last));
  return fmt::format("[{}, {}]", shown_key(span.from), shown_key(last));
}

std::string shown_table(const TableInfo& table) {
  return fmt::format("{}table {} {} in level {}", table.is_virtual ? "virtual " : "", table.number,
                     shown_span(table.bounds), table.level);
}

std::string shown_row(const std::optional<model::Row>& row) {
  return row ? shown_key(row->first) + '=' + shown_value(row->second) : "no key";
}

std::string shown_reader(const Reader& reader) {
  constexpr std::array kReaderWords = {"", "snapshot ", "checkpoint ", "iterator "};
  if (reader.kind == Reader::Kind::live) return "the live keys";
  return kReaderWords.at(static_cast<std::size_t>(reader.kind)) + shown_key(reader.name);
}

std::string_view shown_service(Service service) {
  return kServiceNames.at(static_cast<std::size_t>(service));
}

std::optional<Service> service_named(std::string_view name) {
  const auto* const found = std::ranges::find(kServiceNames, name);
  if (found == kServiceNames.end()) return std::nullopt;
  return static_cast<Service>(found - kServiceNames.begin());
}

std::string listed(const std::vector<std::string>& parts) {
  std::string text;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0) text += index + 1 == parts.size() ? " and " : ", ";
    text += parts[index];
  }
  return text;
}

}  // namespace reclaimsim::vsst
