// How keys and tables are written in replies, stories and pictures.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "properties/vsst/target/target.h"

namespace reclaimsim::vsst {

// As it stands if it is one plain word; else quoted, with other bytes in hexadecimal.
std::string shown_key(std::string_view key);

// Without its padding; "nothing" if absent.
std::string shown_value(const std::optional<std::string>& value);

// "[a, c]", or "[a, c)" when the end is no key of its own.
std::string shown_span(const model::Range& span);

// "virtual table 5 [a, c] in level 2"
std::string shown_table(const TableInfo& table);

// "a=v1", or "no key"
std::string shown_row(const std::optional<model::Row>& row);

// "the live keys", "snapshot s"
std::string shown_reader(const Reader& reader);

// As `step` names them, in the order of Service.
inline constexpr std::array<std::string_view, 5> kServiceNames = {"compaction", "ingest", "cleanup",
                                                                  "flush", "checkpoint"};
std::string_view shown_service(Service service);
std::optional<Service> service_named(std::string_view name);

// "a", "a and b", "a, b and c"
std::string listed(const std::vector<std::string>& parts);

}  // namespace reclaimsim::vsst
