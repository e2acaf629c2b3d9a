// A setting declared once, and targets that have only some of the settings.
#pragma once

#include "reclaimsim/subject.h"

namespace reclaimsim::kit {

struct Setting {
  Field field;
  std::string values;  // that seeds draw, with spaces between them; the first is the default
  std::string help = {};
};

// For Subject::settings and Subject::draw_settings.
std::vector<SettingSpec> specs_of(std::span<const Setting> settings);
Values draw_values(std::span<const Setting> settings, Choices& swarm);

inline constexpr const char* kAnyValue = "any";

// `obeyed` gives kAnyValue, or the one value that the target always has. A setting that it does not
// name stays at its default. Seeds then draw nothing else, and Subject::cannot_set refuses it.
void narrow_settings(Subject& subject, const std::string& target, const Values& obeyed);

}  // namespace reclaimsim::kit
