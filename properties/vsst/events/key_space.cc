#include "properties/vsst/events/key_space.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "reclaimsim/kit/swarm.h"

namespace reclaimsim::vsst {
namespace {

using namespace std::string_view_literals;

// Prefixes of each other, immediate successors, and the bytes that escaping must get right.
constexpr std::array kAwkwardKeys = {"\0"sv,   "a"sv,  "a\0"sv,   "a\0\0"sv, "a\0\1"sv, "a\1"sv,
                                     "a b#"sv, "aa"sv, "a\xff"sv, "b"sv,     "é"sv,     "\xff"sv};

}  // namespace

KeySpace::KeySpace(const model::Contents& live, Choices& swarm) : live_(live) {
  if (swarm.one_in(4)) {
    keys_.assign(kAwkwardKeys.begin(), kAwkwardKeys.end());
  } else {
    for (char letter = 'a'; letter <= 'z'; ++letter) keys_.emplace_back(1, letter);
  }
  keys_ = kit::some_of(keys_, swarm.one_of({3, 6, 12, 12, 26}), swarm);
  put_stride_ = swarm.one_of<std::size_t>({1, 2, 4});
  widest_ = swarm.one_of<std::size_t>({1, 3, keys_.size(), keys_.size()});
  hole_odds_ = swarm.one_of<std::uint64_t>({1, 2, 100});
}

const std::string& KeySpace::draw_for_put(Choices& choices) const {
  return keys_[choices.below(keys_.size()) / put_stride_ * put_stride_];
}

KeySpace::Stretch KeySpace::draw_stretch(Choices& choices) const {
  if (choices.one_in(hole_odds_)) {
    if (const std::vector<Stretch> found = holes(); !found.empty()) return choices.pick(found);
  }
  if (choices.one_in(widest_ < keys_.size() ? 40 : 10)) return {0, keys_.size() - 1};
  const std::size_t first = choices.below(keys_.size());
  const auto reach = std::min(widest_, choices.one_of<std::size_t>({1, 3, keys_.size()}));
  return {first, std::min(first + choices.below(reach), keys_.size() - 1)};
}

std::vector<std::string> KeySpace::draw_keys(Stretch stretch, Choices& choices) const {
  const auto sparseness = choices.one_of<std::uint64_t>({1, 2, 100});
  std::vector<std::string> drawn;
  for (std::size_t index = stretch.first; index <= stretch.last; ++index) {
    if (index == stretch.first || index == stretch.last || choices.one_in(sparseness)) {
      drawn.push_back(keys_[index]);
    }
  }
  return drawn;
}

KeySpace::Ends KeySpace::draw_span(Choices& choices) const {
  const Stretch stretch = draw_stretch(choices);
  if (choices.one_in(30)) return {keys_[stretch.last], keys_[stretch.first]};
  return ends_of(stretch);
}

KeySpace::Ends KeySpace::ends_of(Stretch stretch) const {
  const std::size_t next = stretch.last + 1;
  return {keys_[stretch.first], next < keys_.size() ? keys_[next] : keys_.back() + 'z'};
}

// The runs of absent keys that have a live key on each side.
std::vector<KeySpace::Stretch> KeySpace::holes() const {
  std::vector<Stretch> found;
  std::optional<std::size_t> last_live;
  for (std::size_t index = 0; index < keys_.size(); ++index) {
    if (!live_.contains(keys_[index])) continue;
    if (last_live && *last_live + 1 < index) found.push_back({*last_live + 1, index - 1});
    last_live = index;
  }
  return found;
}

}  // namespace reclaimsim::vsst
