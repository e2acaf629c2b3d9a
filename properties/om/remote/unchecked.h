// What a run on an adapter cannot check, because of what the adapter leaves out.
#pragma once

#include <span>

#include "properties/om/target/abilities.h"
#include "properties/om/target/answer.h"
#include "reclaimsim/adapter.h"

namespace reclaimsim::om {

// Words of `can` that keep an adapter on the harness's disk to some of the faults.
inline constexpr std::array kFaultKinds = {"kill",       "power-loss", "io-error", "disk-full",
                                           "read-error", "sync-error", "reorder"};

void tell_unchecked(const Adapter& adapter, const Abilities& abilities);
void tell_unchecked(std::span<const Object> objects);

}  // namespace reclaimsim::om
