#include "properties/om/explain/chronicle.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

using OwnerKind = model::Reference::Kind;

std::string at_transaction(Chronicle::Index index) {
  return index ? fmt::format(", at transaction {}", *index) : "";
}

}  // namespace

void Chronicle::forget(const std::string& holder, bool as_prefix, model::Blocks& released) {
  auto held = holdings_.lower_bound(holder);
  while (held != holdings_.end() &&
         (as_prefix ? held->first.starts_with(holder) : held->first == holder)) {
    released.insert(released.end(), held->second.begin(), held->second.end());
    held = holdings_.erase(held);
  }
}

// A growing key shares blocks with its open key, and is their owner.
void Chronicle::see(std::string holder, const model::Reference& reference) {
  if (reference.blocks->empty()) return;
  holdings_[std::move(holder)] = *reference.blocks;
  const std::optional owner =
      Owner{reference.kind, path_text(reference.bucket, reference.path), reference.version};
  if (reference.kind == OwnerKind::key) {
    Life& life = lives_[reference.version];
    if (life.label.empty()) {
      life = {fmt::format("{} v{}", owner->path, ++versions_at_path_[owner->path]), {}, index_};
    }
    life.blocks = *reference.blocks;
  }
  last_change_ = {};
  for (const model::Block block : *reference.blocks) {
    BlockState& state = blocks_[block];
    state.seen_in_record = records_;
    const Owner* was = state.last && state.last->owner ? &*state.last->owner : nullptr;
    const bool stays = was != nullptr && (reference.kind == OwnerKind::open_key ||
                                          (was->kind == owner->kind && was->path == owner->path));
    if (!stays) change_owner(state, owner);
  }
}

void Chronicle::change_owner(BlockState& state, const std::optional<Owner>& owner) {
  auto& [from, to] = last_change_;
  if (!to || from != state.last) {
    from = state.last;
    // Of one event's requests, the last says it all.
    const kit::EventNumber now = history_.now();
    to = std::make_shared<const Chapter>(
        Chapter{from && from->event == now ? from->before : from, owner, now});
    history_.did(what_happened(from ? from->owner : std::nullopt, owner), to);
  }
  state.last = to;
}

std::string Chronicle::what_happened(const std::optional<Owner>& was,
                                     const std::optional<Owner>& is) {
  if (!is) {
    if (!was || was->kind != OwnerKind::key) return "gave it up, and no key had shown it";
    Life& life = lives_.at(was->version);
    life.dead = true;
    if (!life.born || !index_) return "ended that version";
    return fmt::format("ended that version, so its interval is [{}, {})", *life.born, *index_);
  }
  if (!was) return "allocated the block to an open key for " + is->path;
  if (is->kind == OwnerKind::part) return "committed it in a part of an upload to " + is->path;
  if (was->kind == OwnerKind::key) return "renamed that version to " + is->path;
  return "published the block in " + lives_.at(is->version).label + at_transaction(index_);
}

void Chronicle::record(const model::Store& model, const Touched& touched, Index index) {
  ++records_;
  index_ = index;
  model::Blocks released;
  if (const model::Bucket* bucket = model.bucket(touched.bucket)) {
    const auto& entries = bucket->tree.entries;
    const std::string top = fmt::format("key {}/", touched.bucket);
    const auto see_entry = [&](const std::string& path, const model::Entry& entry) {
      see(top + path, {OwnerKind::key, touched.bucket, path, &entry.blocks, entry.version});
    };
    for (const std::string_view key : touched.keys) {
      forget(top + std::string(key), false, released);
      if (const model::Entry* file = bucket->tree.file(key)) see_entry(std::string(key), *file);
      if (!bucket->tree.has_directories) continue;
      const std::string below = std::string(key) + '/';
      forget(top + below, true, released);
      for (auto each = entries.lower_bound(below);
           each != entries.end() && each->first.starts_with(below); ++each) {
        see_entry(each->first, each->second);
      }
    }
  }
  if (!touched.upload.empty()) {
    const std::string top = fmt::format("part {}/", touched.upload);
    const auto holder = [&](model::PartNumber number) {
      return top + std::to_string(ordinal(number));
    };
    forget(touched.part ? holder(*touched.part) : top, !touched.part, released);
    if (const model::Upload* upload = model.upload(touched.upload)) {
      const auto [first, past] = touched.part
                                     ? upload->parts.equal_range(*touched.part)
                                     : std::pair(upload->parts.begin(), upload->parts.end());
      for (auto part = first; part != past; ++part) {
        see(holder(part->first),
            {OwnerKind::part, upload->bucket, upload->key, &part->second.blocks});
      }
    }
  }
  const std::string holder = fmt::format("writer {}", ordinal(touched.writer));
  forget(holder, false, released);
  if (const auto open = model.writers.find(touched.writer); open != model.writers.end()) {
    const model::Writer& writer = open->second;
    const auto published = static_cast<std::ptrdiff_t>(writer.revoked ? 0 : writer.published);
    const model::Blocks unpublished(writer.blocks.begin() + published, writer.blocks.end());
    see(holder, {OwnerKind::open_key, writer.bucket, writer.key, &unpublished});
  }
  last_change_ = {};
  for (const model::Block block : released) {
    BlockState& state = blocks_[block];
    if (std::exchange(state.seen_in_record, records_) != records_) change_owner(state, {});
  }
}

void Chronicle::record_snapshot(const model::Snapshot& snapshot, Index index) {
  snapshot_origins_[snapshot.identity] =
      fmt::format("event {}{}", ordinal(history_.now()), at_transaction(index));
}

void Chronicle::record_step(Service service, const Step& step) {
  constexpr std::size_t kMostKept = 16;
  Pass& pass = passes_[service];
  if (pass.ended) pass = {};
  // Its first steps are when it looked at the snapshots.
  if (pass.steps.size() == kMostKept) pass.steps.erase(pass.steps.begin() + kMostKept / 2);
  pass.steps.emplace_back(history_.now(), step.did);
  pass.ended = step.state == Step::State::done || step.state == Step::State::idle;
}

std::string Chronicle::pass_of(Service service) const {
  const auto pass = passes_.find(service);
  if (pass == passes_.end()) return fmt::format("No pass of {} has run.", word_of(service));
  const auto& steps = pass->second.steps;
  std::string text = fmt::format("That pass of {} took", word_of(service));
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const bool last = at + 1 == steps.size();
    text += fmt::format(" `{}`", steps[at].second);
    const bool event_ends = last || steps[at + 1].first != steps[at].first;
    text += event_ends ? fmt::format(" in event {}{}", ordinal(steps[at].first), last ? '.' : ';')
                       : ",";
  }
  return text;
}

std::vector<std::string> Chronicle::story_of(model::Block block, const model::Store& model) {
  damaged_ = block;
  std::set<std::shared_ptr<const Chapter>> own;
  for (auto chapter = blocks_[block].last; chapter; chapter = chapter->before) own.insert(chapter);
  std::vector<std::string> story =
      history_.story([&](const auto& each) { return own.contains(each); });
  model::visit_references(model, [&](const model::Reference& reference) {
    if (std::ranges::find(*reference.blocks, block) == reference.blocks->end()) return;
    if (reference.kind != OwnerKind::snapshot) {
      return story.push_back(fmt::format("It still belongs to {}.", describe(reference)));
    }
    const model::Identity snapshot =
        model.bucket(reference.bucket)->snapshot(reference.snapshot)->identity;
    story.push_back(fmt::format("Snapshot {} (made in {}) still shows it in {}.",
                                shown(reference.snapshot), snapshot_origins_[snapshot],
                                path_text(reference.bucket, reference.path)));
  });
  return story;
}

}  // namespace reclaimsim::om
