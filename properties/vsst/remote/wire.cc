#include "properties/vsst/remote/wire.h"

#include <algorithm>
#include <array>

namespace reclaimsim::vsst::wire {

json text(const std::string& bytes) {
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (std::ranges::all_of(bytes, is_ascii)) return bytes;
  return std::vector<unsigned char>(bytes.begin(), bytes.end());
}

std::string text_in(const json& value) {
  if (!value.is_array()) return value.get<std::string>();
  const auto bytes = value.get<std::vector<unsigned char>>();
  return {bytes.begin(), bytes.end()};
}

json range(const model::Range& keys) {
  json object;
  object["from"] = text(keys.from);
  if (keys.to) object["to"] = text(*keys.to);
  return object;
}

json mutations(const model::Change& change) {
  json list = json::array();
  for (const auto& [key, value, end] : change) {
    json& object = list.emplace_back();
    object["key"] = text(key);
    if (value) object["value"] = text(*value);
    if (end) object["end"] = text(*end);
  }
  return list;
}

json ingestion(const Ingestion& files_and_excise) {
  json object;
  json& files = object["files"] = json::array();
  for (const model::Change& file : files_and_excise.files) files.push_back(mutations(file));
  if (files_and_excise.excise) object["excise"] = range(*files_and_excise.excise);
  return object;
}

json moves(const std::vector<model::Move>& steps) {
  // In the order of Move::To.
  constexpr std::array kWords = {"first", "last", "next", "prev", "at-or-after", "before"};
  json list = json::array();
  for (const auto& [to, key] : steps) {
    json& object = list.emplace_back();
    object["to"] = kWords.at(static_cast<std::size_t>(to));
    if (!key.empty()) object["key"] = text(key);
  }
  return list;
}

model::Row row_in(const json& pair) { return {text_in(pair.at(0)), text_in(pair.at(1))}; }

TableInfo table_in(const json& object) {
  const json& sequences = object.at("sequences");
  return {object.at("level").get<std::size_t>(),
          object.at("number").get<std::uint64_t>(),
          object.at("file").get<std::string>(),
          object.at("virtual").get<bool>(),
          {text_in(object.at("from")), text_in(object.at("to"))},
          sequences.at(0).get<std::uint64_t>(),
          sequences.at(1).get<std::uint64_t>(),
          object.at("bytes").get<std::uint64_t>()};
}

}  // namespace reclaimsim::vsst::wire
