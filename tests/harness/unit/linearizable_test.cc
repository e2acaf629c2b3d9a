#include "reclaimsim/kit/linearizable.h"

#include <gmock/gmock.h>

#include <numeric>

#include "reclaimsim/choices.h"

namespace reclaimsim {
namespace {

using Register = kit::Linearizable<int>;
using testing::UnorderedElementsAre;

Register::Change set_to(int value) {
  return [value](int& state) { state = value; };
}
Register::Sight sees(int value) {
  return [value](const int& state) { return state == value; };
}

TEST(Linearizable, AReadAfterAWriteMustSeeIt) {
  Register history;
  ASSERT_TRUE(history.end(history.begin(set_to(1))));
  const auto read = history.begin();
  EXPECT_FALSE(history.end(read, sees(0)));
  EXPECT_THAT(history.could_see(read), UnorderedElementsAre(1));
}

TEST(Linearizable, AnOpenWriteMayShowButCannotThenHideAgain) {
  Register history;
  static_cast<void>(history.begin(set_to(1)));
  EXPECT_TRUE(history.end(history.begin(), sees(0)));
  EXPECT_THAT(history.states(), UnorderedElementsAre(0, 1));
  EXPECT_TRUE(history.end(history.begin(), sees(1)));
  EXPECT_FALSE(history.end(history.begin(), sees(0)));
}

TEST(Linearizable, ARefusedWriteMustNotHaveShown) {
  Register history;
  const auto write = history.begin(set_to(1));
  EXPECT_TRUE(history.end(history.begin(), sees(1)));
  EXPECT_FALSE(history.cancel(write));
}

TEST(Linearizable, ACallThatHasReturnedSeesNoLaterWrite) {
  Register history;
  const auto snapshot = history.begin();
  history.returned(snapshot);
  EXPECT_TRUE(history.end(history.begin(set_to(1))));
  EXPECT_FALSE(history.end(snapshot, sees(1)));
}

TEST(Linearizable, TwoIncrementsCannotBothStartFromTheSameValue) {
  Register history;
  const auto first = history.begin([](int& state) { ++state; });
  const auto second = history.begin([](int& state) { ++state; });
  EXPECT_TRUE(history.end(first, sees(0)));
  EXPECT_FALSE(history.end(second, sees(0)));
}

TEST(Linearizable, GivesUpOnTooManyOrdersAndSaysSo) {
  kit::Linearizable<std::string> history;
  for (char letter = 'a'; letter < 'm'; ++letter) {
    static_cast<void>(history.begin([letter](std::string& text) { text += letter; }));
  }
  EXPECT_FALSE(history.has_given_up());
  EXPECT_TRUE(history.end(history.begin(), [](const std::string& text) { return text == "z"; }));
  EXPECT_TRUE(history.has_given_up());
}

struct RegisterCall {
  bool writes;
  int value;
  int began;
  int ended;
};

bool some_order_explains(const std::vector<RegisterCall>& calls) {
  std::vector<std::size_t> order(calls.size());
  std::iota(order.begin(), order.end(), 0);
  do {
    int state = 0;
    int latest_start = -1;
    bool fits = true;
    for (const std::size_t index : order) {
      const RegisterCall& call = calls[index];
      fits = fits && call.ended > latest_start && (call.writes || call.value == state);
      latest_start = std::max(latest_start, call.began);
      if (call.writes) state = call.value;
    }
    if (fits) return true;
  } while (std::ranges::next_permutation(order).found);
  return false;
}

TEST(Linearizable, AgreesWithTryingEveryOrder) {
  std::map<bool, int> verdicts;
  for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
    Prng choices(seed);
    Register history;
    std::vector<RegisterCall> calls;
    std::map<std::size_t, kit::CallId> open;
    bool fits = true;
    for (int now = 0; calls.size() < 6 || !open.empty(); ++now) {
      if (calls.size() < 6 && (open.empty() || choices.one_in(2))) {
        const RegisterCall call{choices.one_in(2), static_cast<int>(choices.below(3)), now, 0};
        open[calls.size()] = history.begin(call.writes ? set_to(call.value) : nullptr);
        calls.push_back(call);
        continue;
      }
      const auto [index, id] = choices.pick(open);
      open.erase(index);
      calls[index].ended = now;
      fits = history.end(id, calls[index].writes ? nullptr : sees(calls[index].value)) && fits;
    }
    EXPECT_EQ(fits, some_order_explains(calls)) << seed;
    ++verdicts[fits];
  }
  EXPECT_GT(verdicts[true], 100);
  EXPECT_GT(verdicts[false], 100);
}

}  // namespace
}  // namespace reclaimsim
