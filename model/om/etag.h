#pragma once

#include <span>
#include <string>

#include "model/om/store.h"

namespace reclaimsim::om::model {

// The MD5 of the chosen parts' ETags as text, one after another, then '-' and their number.
std::string etag_of(std::span<const ChosenPart> chosen);

}  // namespace reclaimsim::om::model
