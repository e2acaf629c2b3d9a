// Intervals as pure values: searched for snapshots, and written to the wire.
#include <algorithm>

#include "impl/om/reclaim/interval.h"
#include "impl/om/tables/records.pb.h"
#include "impl/om/tables/rows.h"
#include "tests/rapid_check.h"

namespace reclaimsim::om::impl {
namespace {

// Close to zero, the middle or the top, so that ends and snapshots often meet.
std::uint64_t crowded_index(Choices& choices) {
  constexpr std::uint64_t kSpread = 24;
  const auto base = choices.one_of<std::uint64_t>({0, (1ULL << 63U) - kSpread / 2, 0 - kSpread});
  return base + choices.below(kSpread);
}

TEST(OmRapidCheck, TheIntervalFilterAgreesWithBruteForce) {
  check_seeded(300, [] {
    RapidChoices choices;
    std::vector<TxIndex> snapshots(choices.below(40));
    for (TxIndex& index : snapshots) index = TxIndex{crowded_index(choices)};
    std::sort(snapshots.begin(), snapshots.end());
    snapshots.erase(std::unique(snapshots.begin(), snapshots.end()), snapshots.end());

    const std::uint64_t min = crowded_index(choices);
    for (const std::uint64_t max : {min, min + 1, min + 2, min + 5, crowded_index(choices)}) {
      std::uint64_t inside = 0;
      for (const TxIndex index : snapshots) inside += min <= raw(index) && raw(index) < max ? 1 : 0;
      const Holders several_or_one = inside > 1 ? Holders::several : Holders::one;
      RC_ASSERT(raw(snapshots_within(snapshots, TxIndex{min}, TxIndex{max})) ==
                raw(inside == 0 ? Holders::none : several_or_one));
    }
  });
}

TEST(OmRapidCheck, RecordsRoundTripWithAnyFieldsAbsent) {
  using End = std::optional<std::uint64_t>;
  check_seeded(300, [] {
    RapidChoices choices;
    const auto any_end = [&] { return choices.one_of<End>({{}, 0, crowded_index(choices)}); };
    std::vector<std::pair<End, End>> intervals(choices.below(4));
    proto::RepeatedKeyInfo row;
    for (auto& [min, max] : intervals) {
      proto::KeyInfo& version = *row.add_versions();
      version.set_volume_name("vol");
      version.set_bucket_name("b");
      version.set_key_name(*rc::gen::arbitrary<std::string>());
      version.set_data_size(crowded_index(choices));
      version.set_type(proto::RATIS);
      version.set_creation_time(0);
      version.set_modification_time(0);
      if (choices.one_in(2)) version.set_update_id(crowded_index(choices));
      min = any_end();
      max = any_end();
      if (min) version.set_seq_num_min(*min);
      if (max) version.set_seq_num_max(*max);
    }

    const auto read = parse<proto::RepeatedKeyInfo>(row.SerializeAsString());
    std::vector<std::pair<End, End>> read_intervals;
    for (const proto::KeyInfo& version : read.versions()) {
      read_intervals.emplace_back(version.has_seq_num_min() ? End(version.seq_num_min()) : End(),
                                  version.has_seq_num_max() ? End(version.seq_num_max()) : End());
    }
    RC_ASSERT(read_intervals == intervals);
    RC_ASSERT(read.SerializeAsString() == row.SerializeAsString());
  });
}

}  // namespace
}  // namespace reclaimsim::om::impl
