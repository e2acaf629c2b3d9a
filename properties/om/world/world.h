#pragma once

#include <memory>

#include "properties/om/target/abilities.h"
#include "properties/om/target/target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::om {

std::unique_ptr<World> open_world(const Setup& setup, std::unique_ptr<Target> target,
                                  Recorder& recorder);

// All of the subject that does not depend on its target: it lacks `open`, bugs and scopes.
Subject subject_for(const std::shared_ptr<const Abilities>& abilities);

// For shrinking and for `--store both`. `needs` are the settings that must go with it.
void offer_memory_store(Subject& subject, Values needs);

}  // namespace reclaimsim::om
