// The global and per-bucket chains are unbroken, and list the model's snapshots in its order.
#include <fmt/core.h>

#include <algorithm>

#include "properties/om/checks/checks.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

using Chain = std::vector<SnapshotRow>;

std::string link_text(const Chain& chain, std::string_view id) {
  if (id.empty()) return "nothing";
  const auto found = std::ranges::find(chain, id, &SnapshotRow::id);
  return found == chain.end() ? "a purged snapshot" : store_text(found->bucket, found->name);
}

void fail_chain(Rig& rig, const Chain& chain, std::string message) {
  constexpr std::size_t kMostShown = 8;
  Story story;
  for (std::size_t at = chain.size() - std::min(chain.size(), kMostShown); at < chain.size();
       ++at) {
    const SnapshotRow& row = chain[at];
    story.push_back(fmt::format("The row of {}{} follows {} in its bucket, and {} globally.",
                                store_text(row.bucket, row.name), row.deleted ? " (deleted)" : "",
                                link_text(chain, row.previous),
                                link_text(chain, row.global_previous)));
  }
  rig.add_history(story, About::chain, {});
  rig.fail(kChainIntact, std::move(message), std::move(story));
}

// Rows come oldest first, which says what every link must be.
void check_links(Rig& rig, const Chain& chain) {
  std::string_view last;
  boost::container::flat_map<std::string_view, std::string_view> last_in_bucket;
  for (const SnapshotRow& row : chain) {
    std::string_view& before = last_in_bucket[row.bucket];
    const bool global = row.global_previous != last;
    if (global || row.previous != before) {
      return fail_chain(
          rig, chain,
          fmt::format("the {} of {} should be {}",
                      global ? "global predecessor" : "predecessor in its bucket",
                      link_text(chain, row.id), link_text(chain, global ? last : before)));
    }
    last = before = row.id;
  }
}

void check_members(Rig& rig, const Chain& chain) {
  using Name = std::pair<std::string_view, std::string_view>;
  boost::container::flat_map<model::Identity, Name> expected;
  for (const auto& [name, bucket] : rig.model.buckets) {
    for (const model::Snapshot& snapshot : bucket.snapshots)
      expected[snapshot.identity] = {name, snapshot.name};
  }
  auto next = expected.begin();
  for (const SnapshotRow& row : chain) {
    if (row.deleted) continue;
    if (next == expected.end() || next->second != Name(row.bucket, row.name)) {
      return fail_chain(rig, chain, store_text(row.bucket, row.name) + " is out of place");
    }
    ++next;
  }
  if (next == expected.end()) return;
  fail_chain(rig, chain, "the chain lacks " + store_text(next->second.first, next->second.second));
}

}  // namespace

void check_chain(Rig& rig) {
  if (rig.failed() || !rig.can("chain")) return;
  const Chain chain = rig.ask(request::Snapshots{}).snapshots;
  check_links(rig, chain);
  check_members(rig, chain);
  rig.inspect(Target::Moment::chain_changed);
}

}  // namespace reclaimsim::om
