#pragma once

#include <memory>

#include "reclaimsim/subject.h"

namespace reclaimsim::om {

// The subject with its worlds on an adapter, narrowed to what that can do.
Subject remote_subject(const std::shared_ptr<Adapter>& adapter);

}  // namespace reclaimsim::om
