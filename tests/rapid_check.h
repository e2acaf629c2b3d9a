// RapidCheck with a fixed seed, inside a GoogleTest test.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdint>
#include <cstdlib>
#include <functional>

#include "reclaimsim/choices.h"

namespace reclaimsim {

// RapidCheck takes its seed and its number of cases from the environment, once for a process. So
// it always makes 500 cases, and about `cases` of them are run.
inline bool holds_seeded(int cases, const std::function<void()>& property) {
  setenv("RC_PARAMS", "seed=1 max_success=500", 0);
  return rc::check([&] {
    if (*rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 500))) < cases)
      property();
  });
}

inline void check_seeded(int cases, const std::function<void()>& property) {
  EXPECT_TRUE(holds_seeded(cases, property)) << "RapidCheck has printed the counterexample";
}

// Each choice is one of RapidCheck's, which it can shrink towards zero.
class RapidChoices final : public Choices {
 public:
  std::uint64_t below(std::uint64_t bound) override {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, bound));
  }
};

}  // namespace reclaimsim
