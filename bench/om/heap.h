#pragma once

#include <cstdint>

namespace reclaimsim::om::impl::bench {

// All that this thread has asked of `operator new`, whether or not it has given it back. That is
// what a garbage collector would have to clear away.
std::uint64_t allocated_bytes();

}  // namespace reclaimsim::om::impl::bench
