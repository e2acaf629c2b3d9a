// `--store both`: most seeds run on a subject's quick twin, and the rest on its real store.
#pragma once

#include <cstdint>

#include "reclaimsim/run.h"

namespace reclaimsim {

inline constexpr const char* kStoreSetting = "store";

// The twin is the store that the subject shrinks with.
bool has_twin(const Subject& subject);

// The options of this seed. One on the real store takes the focus that has the store's name, if
// there is one and no other was asked for.
GenerateOptions on_either_store(const Subject& subject, GenerateOptions options,
                                std::uint64_t seed);

}  // namespace reclaimsim
