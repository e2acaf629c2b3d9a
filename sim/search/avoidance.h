// Keeps some seeds away from known bugs. A common bug would otherwise end most runs early, and a
// new bug that shows only beside a known one's triggers would be put down to that one.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/trace/known_bug.h"

namespace reclaimsim {

class Avoidance {
 public:
  // Half of the seeds avoid every known bug, a quarter some, and a quarter none. All avoid one that
  // strikes by chance, since a seed that met it would not repeat itself. The choice draws nothing
  // from the seed's own choices.
  Avoidance(std::span<const KnownBug> known, std::uint64_t seed) : known_(known), seed_(seed) {}
  // For a fuzzer's input, which avoids them all: the fuzzer ends with the first failure of any
  // kind.
  Avoidance(std::span<const KnownBug> known, std::string_view input);

  // Picks one trigger of each bug to avoid, and takes its settings out of the header. Those in
  // `fixed` stay.
  void begin(const Subject& subject, const Values& fixed, Trace& header);

  [[nodiscard]] bool skips(const Event& event) const;

 private:
  std::span<const KnownBug> known_;
  std::uint64_t seed_;
  bool avoids_all_ = false;
  std::vector<const Trigger*> avoided_;
};

}  // namespace reclaimsim
