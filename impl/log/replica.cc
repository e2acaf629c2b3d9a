#include "impl/log/replica.h"

#include "impl/log/coding.h"

namespace reclaimsim::log {
namespace {

constexpr unsigned kClosedFlag = 1U;
constexpr unsigned kDigestFlag = 2U;
constexpr unsigned kRunsFlag = 4U;  // each item of the digest also has a count
constexpr unsigned kTombstoneLogFlag = 8U;
constexpr unsigned kDemandsFlag = 16U;

// A digest up to this size lists its segments one by one. The sizes of writes enter a run's digest,
// so changing this would change that of saved traces.
constexpr std::uint32_t kMostSegmentsListedSingly = 256;

bool listed_by_runs(const Replica& update) {
  return update.digest && update.digest->segments.size() > kMostSegmentsListedSingly;
}

void put_segments(std::string& out, const SegmentList& segments, bool by_runs) {
  put_number(out, by_runs ? segments.runs().size() : segments.size(), 4);
  for (const auto& [first, run] : segments.runs()) {
    for (std::uint32_t place = 0; place < (by_runs ? 1 : run.count); ++place) {
      put_number(out, number(first) + place);
      put_number(out, run.version);
      if (by_runs) put_number(out, run.count);
    }
  }
}

void apply_update(std::string_view payload, Replica& replica) {
  Reader reader(payload);
  const auto flags = reader.number<unsigned>(1);
  replica.closed = (flags & kClosedFlag) != 0;
  replica.of_tombstone_log |= (flags & kTombstoneLogFlag) != 0;
  replica.version = reader.number<SegmentVersion>();
  if ((flags & kDigestFlag) != 0) {
    Digest& digest = replica.digest.emplace(Digest{reader.number<Version>()});
    for (auto left = reader.number<std::uint32_t>(); left > 0 && reader.ok(); --left) {
      const auto first = reader.number<SegmentId>();
      const auto version = reader.number<SegmentVersion>();
      const std::uint32_t count = (flags & kRunsFlag) != 0 ? reader.number<std::uint32_t>() : 1;
      digest.segments.add_run(first, {count, version});
    }
  }
  if ((flags & kDemandsFlag) != 0) {
    for (auto left = reader.number<std::uint32_t>(); left > 0 && reader.ok(); --left) {
      const auto segment = reader.number<SegmentId>();
      replica.demands[segment] = reader.number<SegmentVersion>();
    }
  }
  replica.bytes.append(reader.bytes(reader.number<std::uint32_t>()));
  while (reader.ok() && !reader.at_end()) replica.dead.insert(reader.number<Bit>(kBitFieldBytes));
}

}  // namespace

std::string encode_update(const Replica& update) {
  std::string payload;
  const bool by_runs = listed_by_runs(update);
  const unsigned flags = (update.closed ? kClosedFlag : 0U) | (update.digest ? kDigestFlag : 0U) |
                         (by_runs ? kRunsFlag : 0U) |
                         (update.of_tombstone_log ? kTombstoneLogFlag : 0U) |
                         (update.demands.empty() ? 0U : kDemandsFlag);
  put_number(payload, flags, 1);
  put_number(payload, update.version);
  if (update.digest) {
    put_number(payload, update.digest->next_version);
    put_segments(payload, update.digest->segments, by_runs);
  }
  if (!update.demands.empty()) put_number(payload, update.demands.size(), 4);
  for (const auto& [segment, version] : update.demands) {
    put_number(payload, segment);
    put_number(payload, version);
  }
  put_number(payload, update.bytes.size(), 4);
  payload.append(update.bytes);
  for (const Bit bit : update.dead) put_number(payload, bit, kBitFieldBytes);
  return make_frame(payload);
}

ParsedReplica parse_replica(std::string_view file) {
  ParsedReplica parsed;
  for (Reader reader(file); !reader.at_end();) {
    const std::string_view rest = reader.rest();
    const std::optional<std::string_view> payload = read_frame(reader);
    if (!payload) {
      parsed.torn = true;
      // A crash can tear only the last update, but may leave holes anywhere in that.
      if (sound_frame_follows(rest)) parsed.replica.reset();
      break;
    }
    if (!parsed.replica) parsed.replica = Replica{};
    apply_update(*payload, *parsed.replica);
  }
  return parsed;
}

std::size_t partition_of(const Entry& entry, std::size_t partitions) {
  const bool hashed = entry.kind == Entry::Kind::hashed_tombstone;
  return (entry.table + (hashed ? entry.key_hash : hash_bytes(entry.key))) % partitions;
}

std::vector<std::string> split_by_partition(const Replica& replica, std::size_t partitions) {
  std::vector<std::string> parts(partitions);
  for (const auto& [entry, offset] : decode_entries(replica.bytes)) {
    if (entry.kind == Entry::Kind::version_note) continue;
    if (entry.has_object() && replica.dead.contains(bit_of(entry, offset))) continue;
    parts[partition_of(entry, partitions)].append(replica.bytes, offset, entry.size());
  }
  return parts;
}

}  // namespace reclaimsim::log
