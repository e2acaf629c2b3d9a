// The focus `benchmark`: a fixed mix, dealt from a deck so that every run has its shares exactly.
#include <algorithm>
#include <array>

#include "properties/om/search/generators.h"
#include "properties/om/search/moves.h"

namespace reclaimsim::om {
namespace {

struct Cards {
  std::size_t count;
  Event (*draw)(Moves&, const Rig&);
};

template <Event (Moves::*move)()>
Event by_move(Moves& moves, const Rig& /*rig*/) {
  return (moves.*move)();
}

template <Service service>
Event by_step(Moves& moves, const Rig& /*rig*/) {
  return moves.step(service);
}

// Always made, whatever is still to be deleted or purged.
Event numbered_snapshot(Moves& /*moves*/, const Rig& rig) {
  return {"snapshot", {"b", "s" + std::to_string(rig.spent.snapshots)}};
}

Event drop_oldest_snapshot(Moves& moves, const Rig& rig) {
  const std::vector<model::Snapshot>& snapshots = rig.model.bucket("b")->snapshots;
  return snapshots.size() > 1 ? Event{"delete-snapshot", {"b", snapshots.front().name}}
                              : moves.get();
}

// By single steps the purges would fall ever further behind.
Event purge_snapshot(Moves& /*moves*/, const Rig& /*rig*/) { return {"pass", {"snapshot-gc"}}; }

Event compact_if_due(Moves& moves, const Rig& /*rig*/) {
  return moves.due_compaction().value_or(Event{"flush"});
}

Event crash_by_turns(Moves& /*moves*/, const Rig& rig) {
  return rig.spent.crashes % 2 == 0 ? Event{"crash"} : Event{"crash", {"power-loss"}};
}

// 199 cards, which leaves each 200 events room for the opening `bucket` or the closing `settle`.
constexpr auto kDeck = std::to_array<Cards>({
    {56, by_move<&Moves::put>},
    {16, by_move<&Moves::delete_key>},
    {6, by_move<&Moves::rename>},
    {4, by_move<&Moves::tag>},
    {2, numbered_snapshot},
    {3, drop_oldest_snapshot},
    {2, by_move<&Moves::flush_memtables>},
    {1, crash_by_turns},
    {1, by_move<&Moves::trim_log>},
    {16, by_move<&Moves::flush>},
    {1, compact_if_due},
    {19, by_move<&Moves::get>},
    {4, by_move<&Moves::list>},
    {44, by_step<Service::key_gc>},
    {16, by_step<Service::deep_clean>},
    {8, purge_snapshot},
});

}  // namespace

const Focus& benchmark_focus() {
  static const Focus kFocus{"benchmark", "a fixed mix, for measuring speed"};
  return kFocus;
}

Generator benchmark_generator(const Rig& rig) {
  const Vocabulary names{.keys = {"a", "b", "c", "k", "m", "x", "y", "z"}};
  return [&rig, names, deck = std::vector<const Cards*>()](Choices& choices) mutable {
    Moves moves(rig, names, choices);
    if (rig.model.buckets.empty()) return moves.create_bucket();
    if (deck.empty()) {
      for (const Cards& cards : kDeck) deck.insert(deck.end(), cards.count, &cards);
    }
    std::swap(deck[choices.below(deck.size())], deck.back());
    const Cards& cards = *deck.back();
    deck.pop_back();
    return cards.draw(moves, rig);
  };
}

}  // namespace reclaimsim::om
