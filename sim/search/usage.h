// How one user runs the system: the options of --options-file, and the calls that --without names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/native.h"
#include "sim/trace/trigger.h"

namespace reclaimsim {

struct Usage {
  Configuration configuration = {};
  std::vector<Trigger> without = {};
  std::vector<Trigger> never_drawn = {};  // the configuration's

  [[nodiscard]] Configuration::Basis basis(std::string_view setting) const;
  // The settings that the configuration fixes, in any of its variants.
  [[nodiscard]] std::vector<std::string> fixed_settings() const;

  [[nodiscard]] bool leaves_out(const Event& event) const;
  [[nodiscard]] bool may_draw(const Event& event) const;

  // Puts a variant in place of these settings, but for those that have one of the `kept` bases.
  void impose(const Subject& subject, const Values& variant,
              std::initializer_list<Configuration::Basis> kept, Values& settings) const;
};

}  // namespace reclaimsim
