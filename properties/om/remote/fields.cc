#include "properties/om/remote/fields.h"

#include "properties/om/target/abilities.h"
#include "reclaimsim/adapter.h"

namespace reclaimsim::om {

Fields Fields::from(const nlohmann::json& object) {
  if (!object.is_object()) throw Malformed("an object was expected");
  return {&object, nullptr};
}

Fields Fields::into(nlohmann::json& object) {
  object = nlohmann::json::object();
  return {nullptr, &object};
}

const nlohmann::json* Fields::find(const char* name) {
  if (named_.empty() || named_.back() != name) named_.emplace_back(name);
  const auto found = in_->find(name);
  return found == in_->end() || found->is_null() ? nullptr : &*found;
}

void Fields::warn_of_rest(std::string_view what, std::initializer_list<const char*> others) const {
  for (auto member = in_->begin(); member != in_->end(); ++member) {
    if (std::ranges::find(named_, member.key()) != named_.end()) continue;
    std::vector<std::string> known(named_.begin(), named_.end());
    for (const char* other : others) {
      if (std::ranges::find(known, other) == known.end()) known.emplace_back(other);
    }
    Adapter::warn_if_unknown(what, member.key(), known);
  }
}

// What is not UTF-8 travels as an array of bytes.
void Fields::read(const nlohmann::json& json, std::string& text) {
  text.clear();
  if (json.is_string()) {
    text = json.get_ref<const std::string&>();
    return;
  }
  if (!json.is_array()) throw Malformed("a string was expected");
  for (const nlohmann::json& byte : json) {
    if (!byte.is_number_unsigned() || byte.get<std::uint64_t>() > 0xff)
      throw Malformed("a string was expected");
    text += static_cast<char>(byte.get<std::uint64_t>());
  }
}

void Fields::write(nlohmann::json& json, std::string& text) {
  if (is_utf8(text)) {
    json = text;
    return;
  }
  json = nlohmann::json::array();
  for (const char byte : text) json.push_back(std::uint64_t{static_cast<unsigned char>(byte)});
}

// A counter that has gone below zero is the system's fault, and must reach the checks.
void Fields::read(const nlohmann::json& json, std::uint64_t& number) {
  if (!json.is_number_integer()) throw Malformed("a whole number was expected");
  number = json.get<std::uint64_t>();
}

void Fields::write(nlohmann::json& json, std::uint64_t& number) { json = number; }

void Fields::read(const nlohmann::json& json, bool& flag) {
  if (!json.is_boolean()) throw Malformed("true or false was expected");
  flag = json.get<bool>();
}

void Fields::write(nlohmann::json& json, bool& flag) { json = flag; }

void Fields::read(const nlohmann::json& json, model::Block& block) {
  if (!json.is_number_unsigned() || json.get<std::uint64_t>() == 0)
    throw Malformed("a positive block id was expected");
  block = model::Block{json.get<std::uint64_t>()};
}

void Fields::write(nlohmann::json& json, model::Block& block) { json = ordinal(block); }

}  // namespace reclaimsim::om
