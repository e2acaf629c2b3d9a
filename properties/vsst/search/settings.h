#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "reclaimsim/subject.h"

namespace reclaimsim::vsst {

std::vector<SettingSpec> setting_specs();

// Makes the subject draw only the settings that its target obeys, and refuse other values of the
// rest.
void obey_only(Subject& subject, const std::string& target,
               const std::function<bool(std::string_view name)>& obeys);

// Those for features that our own store lacks.
bool is_adapter_setting(std::string_view name);

}  // namespace reclaimsim::vsst
