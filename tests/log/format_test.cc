// Entries and replica files.
#include <gtest/gtest.h>

#include <algorithm>

#include "impl/log/replica.h"
#include "reclaimsim/choices.h"

namespace reclaimsim::log {
namespace {

TEST(LogFormat, EntriesReadBackAndHaveTheDocumentedSizes) {
  using Kind = Entry::Kind;
  const Entry object{.table = 7, .key = "key", .value = "value", .version = Version{9}};
  Entry moved = object;
  moved.bit = Bit{0xabcdef};
  Entry conjoined = object;
  conjoined.kind = Kind::conjoined;
  conjoined.dead_version = Version{4};
  conjoined.segment = segment_id(LogId{2}, 5);
  const std::vector<std::pair<Entry, std::size_t>> cases = {
      {object, 23 + 8},
      {moved, 26 + 8},
      {conjoined, 39 + 8},
      {conjoined.tombstone_half(), 27 + 3},
      {{.kind = Kind::hashed_tombstone, .table = 1, .key_hash = ~0ULL, .dead_version = Version{3}},
       33},
      {{.kind = Kind::version_note, .segment = SegmentId{6}, .segment_version = SegmentVersion{8}},
       17},
      {{.key = "k"}, kLeastObjectBytes},
  };
  const auto fields = [](const Entry& entry) {
    return std::tuple(entry.kind, entry.table, entry.key, entry.value, entry.version,
                      entry.key_hash, entry.dead_version, entry.segment, entry.segment_version,
                      entry.bit);
  };
  for (const auto& [entry, size] : cases) {
    std::string bytes;
    encode(entry, bytes);
    EXPECT_EQ(bytes.size(), size);
    EXPECT_EQ(entry.size(), size);
    EXPECT_TRUE(fields(decode_entry(bytes, 0)) == fields(entry)) << size;
  }
}

TEST(LogFormat, AFileCutAnywhereYieldsWholeUpdatesOnly) {
  const std::string first = encode_update({.digest = Digest{Version{5}}, .bytes = "one"});
  const std::string file =
      first + encode_update(
                  {.bytes = "two", .dead = {Bit{3}}, .version = SegmentVersion{1}, .closed = true});
  for (std::size_t size = 1; size < file.size(); ++size) {
    const ParsedReplica parsed = parse_replica(file.substr(0, size));
    EXPECT_EQ(parsed.torn, size != first.size());
    ASSERT_EQ(parsed.replica.has_value(), size >= first.size());
    if (!parsed.replica) continue;
    EXPECT_EQ(parsed.replica->bytes, "one");
    EXPECT_TRUE(parsed.replica->dead.empty() && !parsed.replica->closed);
  }
  const Replica whole = *parse_replica(file).replica;
  EXPECT_EQ(whole.bytes, "onetwo");
  EXPECT_EQ(whole.digest->next_version, Version{5});
  EXPECT_EQ(whole.version, SegmentVersion{1});
  EXPECT_TRUE(whole.dead.contains(Bit{3}) && whole.closed);
}

TEST(LogFormat, AHoleIsATearInTheLastUpdateAndDamageInAnyOther) {
  const std::string first = encode_update({.bytes = "one"});
  const std::string two = first + encode_update({.bytes = "two"});
  for (std::size_t place = first.size(); place < two.size(); ++place) {
    if (two[place] == '\0') continue;
    std::string file = two;
    file[place] = '\0';
    const ParsedReplica torn = parse_replica(file);
    ASSERT_TRUE(torn.torn && torn.replica) << place;
    EXPECT_EQ(torn.replica->bytes, "one");
    EXPECT_FALSE(parse_replica(file + first).replica) << place;
    file[place] = static_cast<char>(~two[place]);
    EXPECT_FALSE(parse_replica(file + first).replica) << place;
  }
}

TEST(LogFormat, ASegmentListIsAMapWithItsNeighboursJoined) {
  SegmentList list;
  std::map<SegmentId, SegmentVersion> expected;
  Prng prng(1);
  for (int count = 0; count < 2000; ++count) {
    const SegmentId id{prng.below(12)};
    if (prng.one_in(3)) {
      list.erase(id);
      expected.erase(id);
    } else {
      list.set(id, expected[id] = SegmentVersion{prng.below(2)});
    }
    ASSERT_EQ(list.versions(), expected);
    ASSERT_EQ(list.size(), expected.size());
    const auto starts_run = [&](const auto& entry) {
      const auto before = expected.find(SegmentId{number(entry.first) - 1});
      return before == expected.end() || before->second != entry.second;
    };
    ASSERT_EQ(list.runs().size(), std::ranges::count_if(expected, starts_run));
  }
}

TEST(LogFormat, OnlyALongDigestIsWrittenAsRuns) {
  const std::size_t empty_bytes = encode_update({.digest = Digest{}}).size();
  for (const auto& [segments, bytes] : {std::pair(256U, 256U * 16), {257, 3 * 20}}) {
    Digest digest;
    digest.segments.add_run(segment_id(LogId{1}, 1), {segments, SegmentVersion{0}});
    digest.segments.set(segment_id(LogId{1}, 9), SegmentVersion{4});
    const std::string file = encode_update({.digest = digest});
    EXPECT_EQ(file.size(), empty_bytes + bytes);
    EXPECT_EQ(parse_replica(file).replica->digest->segments.versions(), digest.segments.versions());
  }
}

}  // namespace
}  // namespace reclaimsim::log
