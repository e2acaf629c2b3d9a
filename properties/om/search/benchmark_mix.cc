// The focus `benchmark`: a fixed mix, dealt from a deck so that every run has its shares exactly.
#include <algorithm>
#include <array>

#include "properties/om/events/drawer.h"
#include "properties/om/search/generators.h"

namespace reclaimsim::om {
namespace {

struct Cards {
  std::size_t count;
  const char* word;
  const char* service = nullptr;
};

Event play(const Cards& card, Drawer& draw) {
  const Rig& rig = draw.rig;
  const std::string word = card.word;
  if (card.service != nullptr) return {word, {card.service}};
  // Always made, whatever is still to be deleted or purged.
  if (word == "snapshot") return {word, {"b", "s" + std::to_string(rig.spent.snapshots)}};
  if (word == "delete-snapshot") {
    const std::vector<model::Snapshot>& snapshots = draw.bucket->snapshots;
    return snapshots.size() > 1 ? Event{word, {"b", snapshots.front().name}} : draw.event("get");
  }
  if (word == "compact") return due_compaction(rig).value_or(Event{"flush"});
  if (word == "crash")
    return rig.spent.crashes % 2 == 0 ? Event{word} : Event{word, {"power-loss"}};
  return draw.event(word);
}

// 199 cards, which leaves each 200 events room for the opening `bucket` or the closing `settle`.
constexpr auto kDeck = std::to_array<Cards>({
    {56, "put"},
    {16, "delete"},
    {6, "rename"},
    {4, "tag"},
    {2, "snapshot"},
    {3, "delete-snapshot"},
    {2, "flush-memtables"},
    {1, "crash"},
    {1, "trim-log"},
    {16, "flush"},
    {1, "compact"},
    {19, "get"},
    {4, "list"},
    {44, "step", "key-gc"},
    {16, "step", "deep-clean"},
    {8, "pass", "snapshot-gc"},  // by single steps the purges would fall ever further behind
});

}  // namespace

const Focus& benchmark_focus() {
  static const Focus kFocus{"benchmark", "a fixed mix, for measuring speed"};
  return kFocus;
}

Generator benchmark_generator(const Rig& rig, Choices& swarm) {
  const Vocabulary names{.keys = {"a", "b", "c", "k", "m", "x", "y", "z"}};
  return [&rig, names, likes = kit::Swarm(swarm),
          deck = std::vector<const Cards*>()](Choices& choices) mutable {
    Drawer draw(rig, likes, names, choices);
    if (rig.model.buckets.empty()) return draw.event("bucket");
    if (deck.empty()) {
      for (const Cards& cards : kDeck) deck.insert(deck.end(), cards.count, &cards);
    }
    std::swap(deck[choices.below(deck.size())], deck.back());
    const Cards& cards = *deck.back();
    deck.pop_back();
    return play(cards, draw);
  };
}

}  // namespace reclaimsim::om
