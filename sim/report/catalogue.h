// What the command `findings` shows.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "sim/report/text.h"
#include "sim/search/applicability.h"

namespace reclaimsim {

struct CatalogueEntry {
  KnownBug bug;
  std::optional<Applicability> verdict = {};

  [[nodiscard]] std::string name() const;
};

// Grouped by verdict, if they have one.
std::string catalogue_text(std::span<const CatalogueEntry> entries, Style style);
std::string catalogue_json(std::span<const CatalogueEntry> entries);

}  // namespace reclaimsim
