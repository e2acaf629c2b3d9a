#include "properties/vsst/remote/shape.h"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

namespace reclaimsim::vsst {
namespace {

using nlohmann::json;

struct WireType {
  const char* words;
  bool (*fits)(const json&);
};

struct WireMember {
  const char* name;
  WireType type;
};

bool fits_anything(const json& /*value*/) { return true; }
bool fits_flag(const json& value) { return value.is_boolean(); }
bool fits_string(const json& value) { return value.is_string(); }
bool fits_object(const json& value) { return value.is_object(); }
bool fits_count(const json& value) { return value.is_number_integer() && value >= 0; }
bool fits_byte(const json& value) { return fits_count(value) && value <= 0xff; }

template <auto kFits>
bool fits_array(const json& value) {
  return value.is_array() && std::all_of(value.begin(), value.end(), kFits);
}

template <auto kFits>
bool fits_pair(const json& value) {
  return value.size() >= 2 && fits_array<kFits>(value);
}

template <auto kFits>
bool fits_or_null(const json& value) {
  return value.is_null() || kFits(value);
}

bool fits_text(const json& value) { return value.is_string() || fits_array<fits_byte>(value); }

constexpr WireType kWireFlag{"true or false", fits_flag};
constexpr WireType kWireString{"a string", fits_string};
constexpr WireType kWireCount{"a count", fits_count};
constexpr WireType kWireText{"a string or an array of bytes", fits_text};
constexpr WireType kWireStrings{"an array of strings", fits_array<fits_string>};
constexpr WireType kWireRows{"an array of [key, value]",
                             fits_array<fits_or_null<fits_pair<fits_text>>>};
constexpr WireType kOfTheEnvelope{"", fits_anything};

constexpr std::initializer_list<WireMember> kAnswerMembers = {
    {"refused", kWireFlag},
    {"too-large", kWireFlag},
    {"values", {"an array of values and nulls", fits_array<fits_or_null<fits_text>>}},
    {"rows", kWireRows},
    {"backward", kWireRows},
    {"did", kWireString},
    {"tables", {"an array of objects", fits_array<fits_object>}},
    {"also-uses", kWireStrings},
    {"files", kWireStrings},
    {"read-deleted", kWireString},
    {"applied", kWireCount},
    {"unsure", kWireCount},
    {"busy", kWireStrings},
    {"down", kWireString},
    {"struck", kWireString},
    {"storage-error", kWireString},
    {"notes", kWireStrings},
    {"crash", kOfTheEnvelope},
    {"error", kOfTheEnvelope}};

constexpr std::initializer_list<WireMember> kTableMembers = {
    {"level", kWireCount},
    {"number", kWireCount},
    {"file", kWireString},
    {"virtual", kWireFlag},
    {"from", kWireText},
    {"to", kWireText},
    {"sequences", {"two counts", fits_pair<fits_count>}},
    {"bytes", kWireCount}};

void check_members(Adapter& adapter, json& object, std::string_view owner,
                   std::initializer_list<WireMember> members) {
  for (auto each = object.begin(); each != object.end();) {
    const auto* member = std::ranges::find(members, each.key(), &WireMember::name);
    if (member == members.end()) {
      std::vector<std::string> names;
      for (const WireMember& known : members) names.emplace_back(known.name);
      Adapter::warn_if_unknown(fmt::format("{} member", owner), each.key(), names);
    } else if (!each->is_null() && !member->type.fits(*each)) {
      adapter.malformed(
          fmt::format("the {}'s `{}` must be {}", owner, member->name, member->type.words));
    }
    each = each->is_null() ? object.erase(each) : std::next(each);
  }
}

}  // namespace

json checked_answer(Adapter& adapter, json answer) {
  check_members(adapter, answer, "answer", kAnswerMembers);
  if (answer.contains("tables")) {
    for (json& table : answer["tables"]) check_members(adapter, table, "table", kTableMembers);
  }
  return answer;
}

}  // namespace reclaimsim::vsst
