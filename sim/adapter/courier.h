// Hands a descriptor, or the error that came in its place, from a child to the harness.
#pragma once

#include "sim/core/descriptor.h"

namespace reclaimsim {

struct Courier {
  Courier();

  Descriptor sender;
  Descriptor receiver;
};

// For -1 it sends errno. Returns whether a descriptor went.
bool send_descriptor(int sender, int descriptor);

// -1 with errno set to what was sent, or to 0 if the sender has gone without a word.
Descriptor receive_descriptor(const Descriptor& receiver);

}  // namespace reclaimsim
