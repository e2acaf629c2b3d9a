#include "properties/om/search/mix.h"

#include <array>

namespace reclaimsim::om {
namespace {

struct WeightedMove {
  Topic topic;
  std::uint32_t weight;
  Event (Moves::*move)();
};

// A snapshot costs as much time as a few hundred requests, so it should have plenty to see.
constexpr auto kMoves = std::to_array<WeightedMove>({
    {Topic::basics, 40, &Moves::put},
    {Topic::basics, 20, &Moves::delete_key},
    {Topic::basics, 10, &Moves::snapshot},
    {Topic::basics, 2, &Moves::delete_snapshot},
    {Topic::basics, 30, &Moves::flush},
    {Topic::basics, 3, &Moves::get},
    {Topic::basics, 5, &Moves::list},
    {Topic::basics, 1, &Moves::trim_log},
    {Topic::renames, 50, &Moves::rename},
    {Topic::metadata, 16, &Moves::tag},
    {Topic::metadata, 12, &Moves::delete_keys},
    {Topic::directories, 16, &Moves::delete_directory},
    {Topic::writers, 8, &Moves::open},
    {Topic::writers, 30, &Moves::allocate},
    {Topic::writers, 90, &Moves::hsync},
    {Topic::writers, 12, &Moves::close},
    {Topic::uploads, 6, &Moves::start_upload},
    {Topic::uploads, 30, &Moves::part},
    {Topic::uploads, 8, &Moves::open_part},
    {Topic::uploads, 12, &Moves::complete_upload},
    {Topic::uploads, 3, &Moves::abort_upload},
    {Topic::uploads, 4, &Moves::list_parts},
    {Topic::uploads, 3, &Moves::list_uploads},
    {Topic::uploads, 1, &Moves::finalize},
    {Topic::expiry, 10, &Moves::tick},
    {Topic::buckets, 5, &Moves::quota},
    {Topic::buckets, 2, &Moves::delete_bucket},
    {Topic::buckets, 2, &Moves::create_bucket},
    {Topic::legacy, 1, &Moves::switch_filter},
    {Topic::readers, 12, &Moves::reader},
    {Topic::diffs, 12, &Moves::diff},
    {Topic::diffs, 3, &Moves::flush_memtables},
    {Topic::diffs, 3, &Moves::compact},
    {Topic::diffs, 3, &Moves::prune_dag},
    {Topic::disk_faults, 2, &Moves::fault},
    {Topic::block_faults, 16, &Moves::block_fault},
    {Topic::basics, 4, &Moves::next_page},
    {Topic::directories, 6, &Moves::make_directory},
    {Topic::writers, 12, &Moves::recover_lease},
});

struct WeightedPattern {
  Pattern pattern;
  std::uint32_t weight;
  Topic topic = Topic::basics;
  std::uint32_t divisor = 1;
};

// A single move weighs as much as all of kMoves.
constexpr auto kPatterns = std::to_array<WeightedPattern>({
    {Pattern::move, 0},
    {Pattern::step, 20},
    {Pattern::stall, 36},
    {Pattern::pass, 12},
    {Pattern::transient_snapshot, 1, Topic::basics, 3},
    {Pattern::rolling_downgrade, 40, Topic::legacy},
    {Pattern::recreated_bucket, 1, Topic::buckets},
    {Pattern::restore, 2, Topic::backups},
    {Pattern::settle, 1},
    {Pattern::drain, 1},
});

struct WeightedService {
  Service service;
  std::uint32_t weight;
};

// Those that seldom have work get more of the turns when they do.
constexpr auto kServiceWeights = std::to_array<WeightedService>({
    {Service::key_gc, 10},
    {Service::deep_clean, 24},
    {Service::dir_gc, 10},
    {Service::snapshot_gc, 7},
    {Service::compaction, 32},
    {Service::open_key_gc, 4},
    {Service::upload_gc, 4},
});

}  // namespace

Mix::Mix(const Rig& rig, Choices& swarm, bool on_files) : rig_(rig) {
  const auto in_6 = swarm.one_of<std::uint64_t>({3, 2, 3, 4});
  for (std::size_t topic = 0; topic < topics_.size(); ++topic) {
    topics_[topic] = topic == ordinal(Topic::basics) || swarm.below(6) + in_6 >= 6;
  }
  // Compaction changes nothing that a client sees, unless it is cut short.
  if (rig.config->compaction && rig.has(Service::compaction))
    topics_.set(ordinal(Topic::disk_faults));
  if (on_files) topics_.set(ordinal(Topic::disk_faults)).set(ordinal(Topic::diffs));
}

void Mix::draw_weights(Choices& choices) {
  const auto factor = [&] { return choices.one_of<std::uint32_t>({2, 2, 2, 1, 6, 0}); };
  move_weights_.clear();
  pattern_weights_.clear();
  service_weights_.clear();
  for (const WeightedPattern& each : kPatterns) {
    const std::uint32_t weight = each.weight * factor() / each.divisor;
    pattern_weights_.push_back(has(each.topic) ? weight : 0);
  }
  for (const WeightedMove& each : kMoves) {
    move_weights_.push_back(has(each.topic) ? each.weight * factor() : 0);
  }
  ++move_weights_.front();
  for (const std::uint32_t weight : move_weights_) pattern_weights_.front() += weight;
  for (const WeightedService& each : kServiceWeights)
    service_weights_.push_back(1 + each.weight * factor());
}

Pattern Mix::pattern(Choices& choices) const {
  return kPatterns.at(choices.weighted(pattern_weights_)).pattern;
}

Event Mix::move(Moves& moves, Choices& choices) const {
  return (moves.*kMoves.at(choices.weighted(move_weights_)).move)();
}

bool Mix::may_have_work(Service service) const {
  if (!rig_.has(service)) return false;
  if (rig_.target->is_midway(service)) return true;
  if (service == Service::open_key_gc) return !rig_.model.writers.empty();
  if (service == Service::upload_gc) return !rig_.model.uploads.empty();
  return rig_.target->may_have_work(service);
}

std::optional<Service> Mix::service(Choices& choices, const Stalls& stalls) const {
  std::array<std::uint32_t, kServiceWeights.size()> weights = {};
  bool any = false;
  for (std::size_t each = 0; each < weights.size(); ++each) {
    const Service candidate = kServiceWeights.at(each).service;
    if (stalls.contains(candidate) || !may_have_work(candidate) ||
        (expires(candidate) && !has(Topic::expiry)))
      continue;
    weights[each] = service_weights_[each];
    any = true;
  }
  return any ? std::optional(kServiceWeights.at(choices.weighted(weights)).service) : std::nullopt;
}

}  // namespace reclaimsim::om
