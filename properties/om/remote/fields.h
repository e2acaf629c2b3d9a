// Moves the members of one JSON object to or from plain values. The same list of calls does both,
// so each message's format is written once, for the harness and for our own adapter.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <nlohmann/json.hpp>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "model/om/tree.h"

namespace reclaimsim::om {

class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Fields {
 public:
  static Fields from(const nlohmann::json& object);
  static Fields into(nlohmann::json& object);

  [[nodiscard]] bool reading() const { return out_ == nullptr; }

  // Reading throws Malformed.
  template <typename Value>
  void need(const char* name, Value& value) {
    if (!reading()) return write((*out_)[name], value);
    const nlohmann::json* member = find(name);
    if (member == nullptr) throw Malformed(std::string("it lacks \"") + name + '"');
    try {
      read(*member, value);
    } catch (const Malformed& error) {
      throw Malformed(std::string("in \"") + name + "\", " + error.what());
    }
  }

  // Absent while it is empty, false or zero.
  template <typename Value>
  void may(const char* name, Value& value) {
    if (reading() ? find(name) != nullptr : is_set(value)) need(name, value);
  }

  // After reading: warns of the members that no call has named, but for `others`.
  void warn_of_rest(std::string_view what, std::initializer_list<const char*> others = {}) const;

  // An enum or a bool, as the word at its position.
  template <typename Choice>
  void choice(const char* name, Choice& value, std::initializer_list<std::string_view> words) {
    std::string word(words.begin()[static_cast<std::size_t>(value)]);
    need(name, word);
    const auto* found = std::ranges::find(words, word);
    if (found == words.end()) throw Malformed(std::string("\"") + name + "\" cannot be " + word);
    value = static_cast<Choice>(found - words.begin());
  }

 private:
  Fields(const nlohmann::json* in, nlohmann::json* out) : in_(in), out_(out) {}

  // Null for what is absent, or null.
  [[nodiscard]] const nlohmann::json* find(const char* name);

  template <typename Value>
  static bool is_set(const Value& value) {
    if constexpr (requires { value.empty(); }) {
      return !value.empty();
    } else {
      return static_cast<bool>(value);
    }
  }

  static void read(const nlohmann::json& json, std::string& text);
  static void read(const nlohmann::json& json, std::uint64_t& number);
  static void read(const nlohmann::json& json, bool& flag);
  static void read(const nlohmann::json& json, model::Block& block);
  static void write(nlohmann::json& json, std::string& text);
  static void write(nlohmann::json& json, std::uint64_t& number);
  static void write(nlohmann::json& json, bool& flag);
  static void write(nlohmann::json& json, model::Block& block);

  // Optionals, lists, and whatever has a function `members`.
  template <typename Value>
  static void read(const nlohmann::json& json, Value& value) {
    if constexpr (requires { value.has_value(); }) {
      read(json, value.emplace(typename Value::value_type()));
    } else if constexpr (requires { value.emplace_back(); }) {
      if (!json.is_array()) throw Malformed("an array was expected");
      for (const nlohmann::json& element : json) read(element, value.emplace_back());
    } else {
      Fields fields = from(json);
      members(fields, value);
      fields.warn_of_rest("item member");
    }
  }

  template <typename Value>
  static void write(nlohmann::json& json, Value& value) {
    if constexpr (requires { value.has_value(); }) {
      if (value) write(json, *value);
    } else if constexpr (requires { value.emplace_back(); }) {
      json = nlohmann::json::array();
      for (auto& element : value) write(json.emplace_back(), element);
    } else {
      Fields fields = into(json);
      members(fields, value);
    }
  }

  const nlohmann::json* in_;
  nlohmann::json* out_;
  boost::container::small_vector<std::string_view, 16> named_;
};

}  // namespace reclaimsim::om
