// `--store both`: most seeds run on a subject's quick store, and the rest on its real one.
#pragma once

#include "reclaimsim/run.h"

namespace reclaimsim {

// `--store NAME` is short for `--set store=NAME`.
inline constexpr const char* kStoreSetting = "store";

bool has_quick_store(const Subject& subject);
GenerateOptions on_either_store(const Subject& subject, GenerateOptions options,
                                std::uint64_t seed);

bool is_on_quick_store(const Trace& trace);
Trace on_real_store(Trace trace);

}  // namespace reclaimsim
