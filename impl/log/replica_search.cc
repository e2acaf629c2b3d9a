#include "impl/log/replica_search.h"

#include <algorithm>
#include <ranges>
#include <tuple>
#include <utility>

namespace reclaimsim::log {
namespace {

struct FoundReplica {
  SegmentId segment;
  BackupId backup;
  Replica replica;
};

class ReplicaSearch {
 public:
  explicit ReplicaSearch(Master& master) : master_(master) {
    for (std::uint32_t id = 0; id < master.options.backups; ++id) {
      std::set<SegmentId> segments;
      if (const auto backup = reach(BackupId{id})) master.check(backup->list(&segments));
      for (const SegmentId segment : segments) {
        if (log_of(segment) == master.record.current_log) offers_[segment].push_back(BackupId{id});
      }
    }
  }

  // The newest open segment. Its replicas can differ only in an update that was never
  // acknowledged, or by damage, so the fullest is the best.
  std::optional<FoundReplica> head() {
    for (const auto& [id, backups] : std::views::reverse(offers_)) {
      std::optional<FoundReplica> best;
      for (const BackupId backup : backups) {
        std::optional<Replica> replica = load(backup, id);
        if (!replica || replica->closed || !replica->digest) continue;
        if (fenced(backup, id, *replica)) continue;
        if (!best || fullness(*replica) > fullness(best->replica)) {
          best = {id, backup, std::move(*replica)};
        }
      }
      if (best) return best;
    }
    give_up("the head");
    return std::nullopt;
  }

  // Any good replica. But a tombstone segment grows at one version, so there the fullest.
  std::optional<FoundReplica> segment(SegmentId id, SegmentVersion wanted, bool may_be_open) {
    std::optional<FoundReplica> best;
    for (const BackupId backup : offers_[id]) {
      std::optional<Replica> replica = load(backup, id);
      if (!replica) continue;
      if (!replica->closed && fenced(backup, id, *replica)) continue;
      if (!replica->closed && !may_be_open) {
        refuse(backup, id, "it was never closed");
        continue;
      }
      if (replica->version < wanted && master_.options.bug != Bug::stale_bit_vector_accepted) {
        master_.probe(Probe::stale_bit_vector_refused);
        refuse(backup, id, "it is older than the head asks for");
        continue;
      }
      if (!replica->closed) master_.probe(Probe::unclosed_segment_recovered);
      if (!best || fullness(*replica) > fullness(best->replica)) {
        best = {id, backup, std::move(*replica)};
      }
      if (!best->replica.of_tombstone_log) break;
    }
    if (!best) give_up("segment " + to_string(id));
    return best;
  }

 private:
  // No update lowers any of these.
  static std::tuple<std::size_t, SegmentVersion, std::uint64_t> fullness(const Replica& replica) {
    std::uint64_t demanded = 0;
    for (const auto& [id, version] : replica.demands) demanded += number(version);
    return {replica.bytes.size(), replica.version, demanded};
  }

  void refuse(BackupId backup, SegmentId id, std::string_view reason) const {
    master_.tell(
        {.kind = Happening::Kind::refused, .segment = id, .backup = backup, .reason = reason});
  }

  [[nodiscard]] bool fenced(BackupId backup, SegmentId id, const Replica& open) const {
    if (master_.options.bug == Bug::stale_head_accepted) return false;
    if (!(Fence{id, open.version} < master_.record.fence)) return false;
    master_.probe(Probe::stale_head_refused);
    refuse(backup, id, "it is below the coordinator's fence");
    return true;
  }

  std::optional<Backup> reach(BackupId id) {
    std::optional<Backup> backup = master_.reach(id);
    if (!backup) all_answered_ = false;
    return backup;
  }

  std::optional<Replica> load(BackupId id, SegmentId segment) {
    ParsedReplica parsed;
    if (const auto backup = reach(id)) master_.check(backup->load(segment, &parsed));
    if (parsed.torn) master_.probe(Probe::torn_replica);
    if (parsed.torn && !parsed.replica) refuse(id, segment, "its file is torn or damaged");
    return std::move(parsed.replica);
  }

  void give_up(const std::string& what) {
    const std::string cause = "no good replica of " + what;
    master_.check(all_answered_ ? Status::Corruption(master_.directory, cause)
                                : Status::TryAgain(cause + " is on a backup that answers"));
  }

  Master& master_;
  std::map<SegmentId, std::vector<BackupId>> offers_;
  bool all_answered_ = true;
};

// The digest, brought up to date by the entries that follow it and the versions kept beside it.
struct LatestDigest {
  Version next_version;
  std::map<SegmentId, SegmentVersion> segments;
};

LatestDigest latest_digest(const Replica& head) {
  LatestDigest digest{head.digest->next_version, head.digest->segments.versions()};
  for (const auto& [entry, offset] : decode_entries(head.bytes)) {
    if (entry.has_object()) {
      digest.next_version = std::max(digest.next_version, successor(entry.version));
    } else if (entry.kind == Entry::Kind::version_note) {
      const auto found = digest.segments.find(entry.segment);
      if (found != digest.segments.end()) found->second = entry.segment_version;
    }
  }
  for (const auto& [id, version] : head.demands) digest.segments[id] = version;
  return digest;
}

}  // namespace

void read_current_log(Master& master, const std::function<void(SegmentId, const Replica&)>& visit) {
  ReplicaSearch search(master);
  const std::optional<FoundReplica> head = search.head();
  if (!head) return;
  master.tell(
      {.kind = Happening::Kind::head_found, .segment = head->segment, .backup = head->backup});
  const LatestDigest digest = latest_digest(head->replica);
  master.next_version = digest.next_version;
  if (!head->replica.demands.empty()) master.probe(Probe::versions_recovered);

  for (const auto& [id, wanted] : digest.segments) {
    // A head takes no entry until the one before it is closed.
    const auto found = search.segment(id, wanted, head->replica.bytes.empty());
    if (!found) return;
    master.tell({.kind = Happening::Kind::chosen,
                 .segment = id,
                 .backup = found->backup,
                 .version = found->replica.version,
                 .wanted = wanted});
    if (found->replica.of_tombstone_log) master.probe(Probe::tombstone_log_replayed);
    visit(id, found->replica);
  }
  visit(head->segment, head->replica);
}

}  // namespace reclaimsim::log
