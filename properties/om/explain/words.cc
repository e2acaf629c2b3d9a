#include "properties/om/explain/words.h"

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <charconv>
#include <limits>
#include <map>

#include "reclaimsim/trace.h"

namespace reclaimsim::om {

std::string shown(std::string_view name) {
  return print_event({"x", {std::string(name)}}).substr(2);
}

std::string path_text(std::string_view bucket, std::string_view key) {
  return shown(fmt::format("{}/{}", bucket, key));
}

std::string store_text(std::string_view bucket, std::string_view snapshot) {
  if (snapshot.empty()) return "bucket " + shown(bucket);
  return fmt::format("snapshot {} of {}", shown(snapshot), shown(bucket));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string sentence(std::string text) {
  if (!text.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text + '.';
}

void order_by_event(std::vector<std::string>& story) {
  const auto event_of = [](std::string_view line) {
    auto number = std::numeric_limits<std::size_t>::max();
    for (const std::string_view lead : {"Event ", "In event "}) {
      if (line.starts_with(lead))
        std::from_chars(line.data() + lead.size(), line.data() + line.size(), number);
    }
    return number;
  };
  std::multimap<std::size_t, std::string> by_event;
  for (const std::string& line : story) by_event.emplace(event_of(line), line);
  std::vector<std::string> joined;
  for (auto& [event, line] : by_event) {
    const std::size_t end = line.find("`) ");
    if (joined.empty() || !line.starts_with("Event ") || end == std::string::npos ||
        !joined.back().starts_with(line.substr(0, end + 3))) {
      joined.push_back(std::move(line));
    } else {
      joined.back() += " It" + line.substr(end + 2);
    }
  }
  story = std::move(joined);
}

std::string describe(const model::Reference& reference) {
  using Kind = model::Reference::Kind;
  const std::string path = path_text(reference.bucket, reference.path);
  if (reference.kind == Kind::key) return "the live key " + path;
  if (reference.kind == Kind::open_key) return "an open key for " + path;
  if (reference.kind == Kind::part) return "a part of an upload to " + path;
  return fmt::format("{} in snapshot {}", path, shown(reference.snapshot));
}

std::string describe(const Object& object) {
  std::string facts;
  const auto add = [&](const std::string& fact) { facts += (facts.empty() ? "" : ", ") + fact; };
  if (object.blocks) add(blocks_text(*object.blocks));
  if (object.bytes) add(fmt::format("{} bytes", *object.bytes));
  if (object.tag && !object.tag->empty()) add("tag " + shown(*object.tag));
  return facts.empty() ? shown(object.path) : fmt::format("{} ({})", shown(object.path), facts);
}

std::string describe(const model::Change& difference) {
  constexpr std::array kVerbs = {"deleted", "renamed", "created", "modified"};
  return fmt::format("{} {}{}", shown(difference.path), kVerbs.at(ordinal(difference.kind)),
                     difference.new_path.empty() ? "" : " to " + shown(difference.new_path));
}

std::string describe(const ListedPart& part) {
  return fmt::format("part {} ({} bytes, ETag {})", part.number, part.bytes, shown(part.etag));
}

std::string describe(const Upload& upload) {
  return fmt::format("{} ({})", shown(upload.key), shown(upload.handle));
}

}  // namespace reclaimsim::om
