// Once settled, every block and every row is there for the sake of something that is referenced.
#include <fmt/core.h>

#include <algorithm>

#include "model/om/references.h"
#include "model/om/usage.h"
#include "properties/om/checks/checks.h"
#include "properties/om/explain/words.h"
#include "properties/om/state/probes.h"

namespace reclaimsim::om {
namespace {

void check_blocks(Rig& rig) {
  const std::vector<model::Block> keepable = model::keepable_blocks(rig.model);
  for (const model::Block block : rig.held_blocks) {
    if (std::binary_search(keepable.begin(), keepable.end(), block)) continue;
    Story story;
    if (rig.chronicle) story = rig.chronicle->story_of(block, rig.model);
    rig.add_history(story, About::block, {}, std::to_string(ordinal(block)));
    order_by_event(story);
    if (rig.chronicle && rig.can("explain")) {
      for (std::string& line : rig.ask(request::Explain{block}).story)
        story.push_back(std::move(line));
    }
    return rig.fail(
        kNoLeak, fmt::format("block {} is still held, and nothing references it", ordinal(block)),
        std::move(story));
  }
}

// Rows of one kind, and for objects and pending rows of one bucket.
using RowGroup = std::pair<Row::Kind, std::string_view>;

// None where that is the server's to arrange.
std::optional<std::size_t> rows_allowed(const model::Store& model, RowGroup group) {
  const model::Bucket* bucket = model.bucket(group.second);
  std::size_t count = 0;
  switch (group.first) {
    case Row::Kind::object:
      // What a snapshot keeps of a deleted directory may stay where it was.
      return bucket == nullptr
                 ? 0
                 : bucket->tree.entries.size() +
                       (bucket->tree.has_directories ? model::kept_versions(*bucket).size() : 0);
    case Row::Kind::pending:
      if (bucket != nullptr && !bucket->snapshots.empty()) return std::nullopt;
      break;
    case Row::Kind::snapshot:
      for (const auto& [name, each] : model.buckets) count += each.snapshots.size();
      break;
    case Row::Kind::part:
      for (const model::Upload& upload : model.uploads) count += upload.parts.size();
      break;
    case Row::Kind::open:
      return model.writers.size() + model.uploads.size();
  }
  return count;
}

void fail_rows(Rig& rig, const std::vector<const Row*>& rows, std::size_t allowed) {
  constexpr std::size_t kMostShown = 4;
  Story story;
  if (allowed > 0)
    story.push_back(fmt::format("The model accounts for {} of these {}.", allowed, rows.size()));
  for (std::size_t at = 0; at < std::min(rows.size(), kMostShown); ++at) {
    story.push_back(fmt::format("{} of the active store has the row {}.", rows[at]->table,
                                shown(rows[at]->key)));
    rig.add_history(story, About::row, {}, rows[at]->key);
  }
  rig.fail(kNoLeak,
           fmt::format("{} in {} that nothing accounts for", counted(rows.size() - allowed, "row"),
                       rows.front()->table),
           std::move(story));
}

void check_rows(Rig& rig) {
  const std::vector<Row> rows = rig.ask(request::Rows{}).rows;
  std::map<RowGroup, std::vector<const Row*>> groups;
  for (const Row& row : rows) {
    const bool by_bucket = row.kind == Row::Kind::object || row.kind == Row::Kind::pending;
    groups[{row.kind, by_bucket ? std::string_view(row.bucket) : std::string_view()}].push_back(
        &row);
  }
  for (const auto& [group, members] : groups) {
    const std::optional<std::size_t> allowed = rows_allowed(rig.model, group);
    if (allowed && members.size() > *allowed) return fail_rows(rig, members, *allowed);
  }
}

}  // namespace

void check_no_leak(Rig& rig) {
  if (rig.failed()) return;
  check_blocks(rig);
  if (!rig.failed() && rig.can("rows")) check_rows(rig);
  if (rig.ever_allocated && rig.held_blocks.empty()) rig.probe(seen::kEverythingDeleted);
}

}  // namespace reclaimsim::om
