#include "impl/log/writes.h"

#include <array>
#include <utility>

#include "impl/log/coding.h"
#include "impl/log/head.h"
#include "impl/log/marks.h"
#include "impl/log/tombstone_log.h"

namespace reclaimsim::log {
namespace {

Entry tombstone_for(const Master& master, const Key& key, Location location) {
  Entry tombstone{.kind = Entry::Kind::hashed_tombstone,
                  .dead_version = master.entry_at(location).version,
                  .segment = location.segment};
  if (master.options.scheme != Scheme::four_field) {
    tombstone.kind = Entry::Kind::tombstone;
    tombstone.table = key.table;
    tombstone.key = key.name;
  } else if (master.options.bug != Bug::two_field_tombstone) {
    tombstone.table = key.table;
    tombstone.key_hash = hash_bytes(key.name);
  }
  return tombstone;
}

// Takes the object out of the index. Returns its tombstone, or queues its marks.
std::optional<Entry> release(Master& master, const Key& key) {
  const auto found = master.index.find(key);
  if (found == master.index.end()) return std::nullopt;
  const Location location = found->second;
  std::optional<Entry> tombstone;
  if (uses_bits(master.options.scheme)) {
    queue_marks(master, key, location);
  } else {
    tombstone = tombstone_for(master, key, location);
  }
  master.segments.at(location.segment).count_as_dead(master.entry_at(location));
  master.rank_again(location.segment);
  if (master.cleaning.moved_from.erase(key) > 0) master.probe(Probe::died_while_moving);
  master.index.erase(found);
  return tombstone;
}

}  // namespace

// An overwrite needs a tombstone too: the new version may be deleted and cleaned away first.
Version write_object(Master& master, const Key& key, std::string_view value) {
  const Version version = std::exchange(master.next_version, successor(master.next_version));
  std::vector<Entry> entries{
      {.table = key.table, .key = key.name, .value = value, .version = version}};
  if (const std::optional<Entry> tombstone = release(master, key)) {
    if (master.options.scheme == Scheme::conjoined) {
      entries[0].kind = Entry::Kind::conjoined;
      entries[0].dead_version = tombstone->dead_version;
      entries[0].segment = tombstone->segment;
    } else {
      entries.push_back(*tombstone);
    }
  }
  const Location location = append(master, entries);
  master.index.emplace(key, location);
  // The marks can wait, because recovery prefers the newer version.
  if (!master.options.defer_overwrite_marks) send_all_marks(master);
  return version;
}

void delete_object(Master& master, const Key& key) {
  if (master.options.scheme == Scheme::tombstone_log) {
    const Entry tombstone = tombstone_for(master, key, master.index.at(key));
    release(master, key);
    log_tombstone(master, tombstone);
    return;
  }
  // Older versions die first, notes and all, or a crash in between would uncover one.
  if (!master.queued_marks.empty()) master.probe(Probe::delete_sends_queued_marks);
  send_all_marks(master);

  if (const std::optional<Entry> tombstone = release(master, key)) {
    append(master, std::array{*tombstone});
  }
  send_all_marks(master);
}

}  // namespace reclaimsim::log
