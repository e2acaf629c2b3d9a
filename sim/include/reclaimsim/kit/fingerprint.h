// For World::fingerprint(): hash_all() takes any plain values, member by member, so that a new
// member cannot be forgotten. The other names here are its parts.
#pragma once

#include <memory>
#include <optional>
#include <ranges>
#include <string_view>
#include <type_traits>
#include <variant>

#include "reclaimsim/hasher.h"

namespace reclaimsim::kit {
namespace fields {

struct Any {
  template <typename Member>
  operator Member() const;  // NOLINT(google-explicit-constructor): it stands for any initializer
};

template <typename Struct, typename... Members>
constexpr std::size_t count() {
  if constexpr (requires { Struct{Members{}..., Any{}}; }) {
    return count<Struct, Members..., Any>();
  } else {
    return sizeof...(Members);
  }
}

template <typename Value, template <typename...> typename Template>
constexpr bool kIs = false;
template <template <typename...> typename Template, typename... Arguments>
constexpr bool kIs<Template<Arguments...>, Template> = true;

}  // namespace fields

template <typename... Values>
void hash_all(Hasher& hasher, const Values&... values);

template <typename Struct>
void hash_members(Hasher& hasher, const Struct& value) {
  constexpr std::size_t kCount = fields::count<Struct>();
  // NOLINTBEGIN(bugprone-macro-parentheses): a list of names
#define RECLAIMSIM_MEMBERS(count, ...) \
  if constexpr (kCount == (count)) {   \
    const auto& [__VA_ARGS__] = value; \
    hash_all(hasher, __VA_ARGS__);     \
  }
  // NOLINTEND(bugprone-macro-parentheses)
  RECLAIMSIM_MEMBERS(1, a)
  RECLAIMSIM_MEMBERS(2, a, b)
  RECLAIMSIM_MEMBERS(3, a, b, c)
  RECLAIMSIM_MEMBERS(4, a, b, c, d)
  RECLAIMSIM_MEMBERS(5, a, b, c, d, e)
  RECLAIMSIM_MEMBERS(6, a, b, c, d, e, f)
  RECLAIMSIM_MEMBERS(7, a, b, c, d, e, f, g)
  RECLAIMSIM_MEMBERS(8, a, b, c, d, e, f, g, h)
  RECLAIMSIM_MEMBERS(9, a, b, c, d, e, f, g, h, i)
  RECLAIMSIM_MEMBERS(10, a, b, c, d, e, f, g, h, i, j)
  RECLAIMSIM_MEMBERS(11, a, b, c, d, e, f, g, h, i, j, k)
  RECLAIMSIM_MEMBERS(12, a, b, c, d, e, f, g, h, i, j, k, l)
  RECLAIMSIM_MEMBERS(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
  RECLAIMSIM_MEMBERS(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
#undef RECLAIMSIM_MEMBERS
  static_assert(kCount <= 14, "a struct may have at most 14 members");
}

template <typename Value>
void hash_value(Hasher& hasher, const Value& value) {
  if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
    hasher.add(static_cast<std::uint64_t>(value));
  } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
    hasher.add(std::string_view(value));
  } else if constexpr (fields::kIs<Value, std::optional> || fields::kIs<Value, std::shared_ptr>) {
    hasher.add(value ? 1U : 0U);
    if (value) hash_value(hasher, *value);
  } else if constexpr (fields::kIs<Value, std::variant>) {
    hasher.add(value.index());
    std::visit([&](const auto& held) { hash_value(hasher, held); }, value);
  } else if constexpr (fields::kIs<Value, std::pair>) {
    hash_all(hasher, value.first, value.second);
  } else if constexpr (requires { value.begin(); }) {
    hasher.add(value.size());
    for (const auto& element : value) hash_value(hasher, element);
  } else {
    static_assert(std::is_aggregate_v<Value>);
    hash_members(hasher, value);
  }
}

template <typename... Values>
void hash_all(Hasher& hasher, const Values&... values) {
  (hash_value(hasher, values), ...);
}

}  // namespace reclaimsim::kit
