// Keys, ranges, rows and tables as JSON.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "properties/vsst/target/target.h"

namespace reclaimsim::vsst::wire {

using nlohmann::json;

// Text travels as a string if it is ASCII, and else as an array of bytes. Both are read.
json text(const std::string& bytes);
std::string text_in(const json& value);

json range(const model::Range& keys);
json mutations(const model::Change& change);
json ingestion(const Ingestion& files_and_excise);
json moves(const std::vector<model::Move>& steps);

model::Row row_in(const json& pair);
TableInfo table_in(const json& object);

}  // namespace reclaimsim::vsst::wire
