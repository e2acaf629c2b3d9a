#include "properties/om/target/abilities.h"

#include <algorithm>

namespace reclaimsim::om {
namespace {

constexpr std::ptrdiff_t kMostPlainNamesInKey = 16;

bool is_plain_name(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](char each) {
    return (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z') ||
           (each >= '0' && each <= '9') || each == '-';
  });
}

}  // namespace

bool Abilities::offers(std::string_view event_word) const {
  if (event_word == "step" || event_word == "pass") return !services.empty();
  return event_word == "settle" || event_word == "expect" || can(event_word);
}

bool Abilities::takes_name(std::string_view name) const {
  return can("byte-names") || is_plain_name(name) || (can("any-name") && is_utf8(name));
}

bool Abilities::takes_key(std::string_view key) const {
  // Ozone keeps these for itself, at least among directories.
  if (can("ozone-rules") &&
      (key.find_first_of({":\0", 2}) != std::string_view::npos || key.starts_with(".snapshot")))
    return false;
  if (can("byte-names") || can("any-name")) return takes_name(key);
  if (std::ranges::count(key, '/') >= kMostPlainNamesInKey) return false;
  for (std::size_t end = 0; (end = key.find('/')) != std::string_view::npos;
       key.remove_prefix(end + 1)) {
    if (!is_plain_name(key.substr(0, end))) return false;
  }
  return is_plain_name(key);
}

bool is_utf8(std::string_view text) {
  constexpr std::array<std::uint32_t, 4> kLeastOfLength = {0, 0x80, 0x800, 0x10000};
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    if (lead < 0x80) continue;
    const std::size_t followers = 1 + std::size_t{lead >= 0xe0} + std::size_t{lead >= 0xf0};
    if (lead < 0xc0 || lead >= 0xf8 || at + followers > text.size()) return false;
    std::uint32_t point = lead & (0x3fU >> followers);
    for (const char each : text.substr(at, followers)) {
      const auto byte = static_cast<unsigned char>(each);
      if ((byte & 0xc0U) != 0x80) return false;
      point = (point << 6U) | (byte & 0x3fU);
    }
    at += followers;
    const bool surrogate = point >= 0xd800 && point < 0xe000;
    if (point < kLeastOfLength.at(followers) || point > 0x10ffff || surrogate) return false;
  }
  return true;
}

}  // namespace reclaimsim::om
