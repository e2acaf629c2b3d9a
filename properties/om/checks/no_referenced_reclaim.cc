// Nothing that the model references is freed. Asking counts, even if the block service refuses.
#include <fmt/core.h>

#include <algorithm>

#include "model/om/references.h"
#include "properties/om/checks/rig.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

void fail_freed(Rig& rig, const Freed& group, model::Block block,
                const model::Reference& reference) {
  std::string by = group.by;
  if (by.empty()) by = rig.stepping ? word_of(*rig.stepping) : "the server";
  Story story;
  if (rig.chronicle) {
    story = rig.chronicle->story_of(block, rig.model);
    rig.add_history(story, About::block, {}, std::to_string(ordinal(block)));
    order_by_event(story);
    story.push_back(fmt::format("During {}, {} freed it{}{}.", rig.chronicle->current_event(), by,
                                group.why.empty() ? "" : ": ", group.why));
  }
  rig.fail(kNoReferencedReclaim,
           fmt::format("{} freed block {}, which belongs to {}", by, ordinal(block),
                       describe(reference)),
           std::move(story));
}

}  // namespace

void Rig::check_unreferenced(const std::vector<Freed>& freed) {
  using Member = std::pair<model::Block, const Freed*>;
  std::vector<Member> members;
  for (const Freed& group : freed) {
    for (const model::Block block : group.blocks) members.emplace_back(block, &group);
  }
  std::ranges::sort(members);
  model::visit_references(model, [&](const model::Reference& reference) {
    for (const model::Block block : *reference.blocks) {
      const auto found = std::ranges::lower_bound(members, block, {}, &Member::first);
      if (found == members.end() || found->first != block || failed()) continue;
      fail_freed(*this, *found->second, block, reference);
    }
  });
}

}  // namespace reclaimsim::om
