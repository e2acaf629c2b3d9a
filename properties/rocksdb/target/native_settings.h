// RocksDB's own names and values as settings. An option that a knob stands for becomes that knob,
// by which findings name it. Any other keeps its name. `f.NAME` and `g.NAME` hold for one family.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "reclaimsim/event.h"

namespace reclaimsim::rocksdb_subject {

// As Native::read_setting.
std::optional<Values> read_native_setting(std::string_view key, std::string_view value);

// Whether each column family has a value of its own.
bool is_per_family(std::string_view setting);

// What a trace that leaves the setting out runs with.
std::string default_of(std::string_view setting);

// Why a run goes on as if this setting were not there. Empty if it does not.
std::string_view why_not_honoured(std::string_view setting, std::string_view value);

// As Native::rules_out.
bool setting_rules_out(std::string_view setting, const Values& settings);

}  // namespace reclaimsim::rocksdb_subject
