// RapidCheck with a fixed seed, inside a GoogleTest test.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdint>
#include <functional>
#include <sstream>

#include "reclaimsim/choices.h"

namespace reclaimsim::om {

inline void check_seeded(int cases, const std::function<void()>& property) {
  const rc::detail::TestParams seeded{.seed = 1, .maxSuccess = cases};
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), seeded);
  std::ostringstream account;
  rc::detail::printResultMessage(result, account);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << account.str();
}

// Each choice is one of RapidCheck's, which it can shrink towards zero.
class RapidChoices final : public Choices {
 public:
  std::uint64_t below(std::uint64_t bound) override {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, bound));
  }
};

}  // namespace reclaimsim::om
