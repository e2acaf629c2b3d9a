#pragma once

#include <string_view>

#include "impl/vsst/base/keys.h"
#include "impl/vsst/base/status.h"

namespace reclaimsim::vsst {

// Walks the entries of one source, every version and delete included. It turns only by a seek.
class Cursor {
 public:
  virtual ~Cursor() = default;

  // Forward, goes to the first entry at or after `key`; backward, to the last one before it.
  virtual Status seek(std::string_view key, Direction direction) = 0;

  // One entry on, in the direction of the last seek. There must be a current entry.
  virtual Status advance() = 0;

  // Null past the end.
  [[nodiscard]] virtual const Entry* entry() const = 0;
};

}  // namespace reclaimsim::vsst
