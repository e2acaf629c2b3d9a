// The members that an adapter's answer may have, and the type of each.
#pragma once

#include "reclaimsim/adapter.h"

namespace reclaimsim::vsst {

// Drops the members that are null, and warns of unknown ones. One of a wrong type is malformed.
nlohmann::json checked_answer(Adapter& adapter, nlohmann::json answer);

}  // namespace reclaimsim::vsst
