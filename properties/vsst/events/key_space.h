// The keys of one generated run, and the ways to draw from them.
#pragma once

#include <string>
#include <vector>

#include "model/vsst/store.h"
#include "reclaimsim/choices.h"

namespace reclaimsim::vsst {

class KeySpace {
 public:
  // Indexes into the keys, both included.
  struct Stretch {
    std::size_t first;
    std::size_t last;
  };
  struct Ends {
    std::string from;
    std::string to;
  };

  KeySpace(const model::Contents& live, Choices& swarm);

  const std::string& draw(Choices& choices) const { return choices.pick(keys_); }
  const std::string& draw_for_put(Choices& choices) const;
  // One key, a few neighbours, any stretch, all of them, or a hole between the live ones.
  Stretch draw_stretch(Choices& choices) const;
  // Its ends, and all, half or few of the keys between them.
  std::vector<std::string> draw_keys(Stretch stretch, Choices& choices) const;
  // Now and then it is empty or inverted.
  Ends draw_span(Choices& choices) const;

  [[nodiscard]] Ends ends_of(Stretch stretch) const;
  [[nodiscard]] Ends all() const { return ends_of({0, keys_.size() - 1}); }

 private:
  [[nodiscard]] std::vector<Stretch> holes() const;

  const model::Contents& live_;
  std::vector<std::string> keys_;  // sorted
  std::size_t put_stride_;         // the keys in between are left to ingestion
  std::size_t widest_;             // narrow stretches make many small, disjoint tables
  std::uint64_t hole_odds_;
};

}  // namespace reclaimsim::vsst
