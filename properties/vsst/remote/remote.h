// An adapter as the subject's target. docs/pebble.md has the operations.
#pragma once

#include <memory>

#include "reclaimsim/subject.h"

namespace reclaimsim::vsst {

// Gives the subject its worlds, and narrows it to what the adapter can do.
void put_on_adapter(Subject& subject, const std::shared_ptr<Adapter>& adapter);

}  // namespace reclaimsim::vsst
