#pragma once

#include <string_view>
#include <vector>

#include "reclaimsim/subject.h"

namespace reclaimsim::vsst {

std::vector<SettingSpec> setting_specs();
Values draw_settings(std::string_view focus, Choices& choices);

// Those that steer the checks and `explore`, and so hold for every target.
bool is_harness_setting(std::string_view name);
// Those for features that our own store lacks.
bool is_adapter_setting(std::string_view name);

}  // namespace reclaimsim::vsst
