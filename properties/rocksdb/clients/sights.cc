#include "properties/rocksdb/clients/sights.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using model::ExposedStore;

struct Difference {
  const Seen* seen;
  std::string key;
};

model::Rows rows_for(const Seen& seen, const ExposedStore& state) {
  model::Store store = state.store;
  store.apply(seen.own_writes);
  return store.families[seen.life->id];
}

std::vector<Difference> differences(std::span<const Seen> all, const ExposedStore& state,
                                    bool may_lose) {
  std::vector<Difference> found;
  for (const Seen& seen : all) {
    const model::Rows expected = rows_for(seen, state);
    std::set<std::string> keys;
    if (seen.keys) {
      keys.insert(seen.keys->begin(), seen.keys->end());
    } else if (expected != seen.rows) {
      for (const auto& row : expected) keys.insert(row.first);
      for (const auto& row : seen.rows) keys.insert(row.first);
    }
    for (const std::string& key : keys) {
      const ExposedStore::Value value = model::find(seen.rows, key);
      if (value == model::find(expected, key)) continue;
      if (!may_lose || !state.may_fall_back({seen.life->id, key}, value))
        found.push_back({&seen, key});
    }
  }
  return found;
}

// Names the first key in which the nearest state differs.
void fail_over_sight(SharedRig& rig, const Reader& reader, std::span<const ExposedStore> states,
                     std::span<const Seen> seen, bool may_lose) {
  std::optional<std::vector<Difference>> fewest;
  const ExposedStore* nearest = nullptr;
  for (const ExposedStore& state : states) {
    std::vector<Difference> found = differences(seen, state, may_lose);
    if (fewest && found.size() >= fewest->size()) continue;
    fewest = std::move(found);
    nearest = &state;
  }
  if (!fewest || fewest->empty()) {
    constexpr std::size_t kFewWrites = 6;
    return rig.recorder.fail(
        {std::string(reader.property),
         fmt::format("no one order of the calls explains both {} and what others read",
                     reader.call),
         rig.journal.story([](const auto& write) { return write.has_value(); }, kFewWrites)});
  }
  const auto& [where, key] = fewest->front();
  std::set<std::string> allowed;
  for (const ExposedStore& state : states) {
    allowed.insert(in_words(model::find(rows_for(*where, state), key)));
    const auto older = state.unsynced.find({where->life->id, key});
    if (!may_lose || older == state.unsynced.end()) continue;
    for (const ExposedStore::Value& value : older->second) allowed.insert(in_words(value));
  }
  const ExposedStore::Value found = model::find(where->rows, key);
  const ExposedStore::Value expected = model::find(rows_for(*where, *nearest), key);
  const bool is_torn = allowed.contains(in_words(found));
  std::vector<std::string> story = rig.journal.writes_to(where->life->id, key);
  for (std::string& line : rig.journal.recent_changes()) story.push_back(std::move(line));
  const std::string damaged = key_in_words(where->life->name, key);
  rig.recorder.fail(
      {std::string(reader.property),
       is_torn
           ? fmt::format("{} mixes two moments: {} reads as {}, and by the other keys should be {}",
                         reader.call, damaged, in_words(found), in_words(expected))
           : fmt::format("{} {}: {} reads as {}, and should be {}", reader.call,
                         harm(found, expected), damaged, in_words(found),
                         fmt::join(allowed, " or ")),
       std::move(story)});
}

}  // namespace

bool admit_giving_up(const kit::Linearizable<ExposedStore>& history) {
  if (!history.has_given_up()) return false;
  Recorder::unchecked(std::string(kReadMatchesModel),
                      "a run's calls had too many possible orders, so its later reads and "
                      "recoveries were not compared");
  return true;
}

std::string conclude(SharedRig& rig, kit::CallId call, const Ending& ending, const Reader& reader,
                     std::vector<Seen> seen) {
  if (rig.recorder.failed()) return ending.reply;
  if (ending.refused() && !rig.history.cancel(call)) {
    rig.fail(std::string(kReadMatchesModel),
             fmt::format("{} is {}, but a read has shown its effect", reader.call, ending.reply));
  }
  if (!ending.done()) return ending.reply;
  std::erase_if(seen, [](const Seen& each) { return each.life->is_unspecified; });
  const auto fits = [seen](const ExposedStore& state) {
    return differences(seen, state, false).empty();
  };
  if (reader.is_copy) {
    kit::Linearizable<ExposedStore> trial = rig.history;
    if (!trial.end(call, fits)) fail_over_sight(rig, reader, trial.could_see(call), seen, false);
    admit_giving_up(trial);
    static_cast<void>(rig.history.cancel(call));
  } else if (!rig.history.end(call, fits)) {
    fail_over_sight(rig, reader, rig.history.could_see(call), seen, false);
  }
  admit_giving_up(rig.history);
  return ending.reply;
}

std::vector<ExposedStore> keep_fitting(SharedRig& rig, const Reader& reader,
                                       std::vector<ExposedStore> states, std::span<const Seen> seen,
                                       bool may_lose) {
  std::vector<Seen> promised;
  std::ranges::copy_if(seen, std::back_inserter(promised),
                       [](const Seen& each) { return !each.life->is_unspecified; });
  const auto differs = [&](const ExposedStore& state) {
    return !differences(promised, state, may_lose).empty();
  };
  if (std::ranges::all_of(states, differs))
    fail_over_sight(rig, reader, states, promised, may_lose);
  std::erase_if(states, differs);
  return states;
}

Ending judge_read(SharedRig& rig, const Reader& reader, const Status& status) {
  if (!status.ok() && !rig.disk.struck()) {
    rig.fail(std::string(reader.property),
             fmt::format("{} fails: {}", reader.call, status.ToString()));
  }
  return rig.judge(reader.call, status);
}

Ending scan_into(SharedRig& rig, const Reader& reader, rocksdb::Iterator& iterator, Seen& seen,
                 Direction direction) {
  Listing listing = scan(iterator, direction);
  seen.rows = std::move(listing.rows);
  if (listing.misplaced && !rig.disk.struck()) {
    rig.fail(std::string(reader.property),
             fmt::format("{} is out of order: {} comes after {}", reader.call,
                         key_in_words(seen.life->name, *listing.misplaced), in_words(seen.rows)));
  }
  return judge_read(rig, reader, listing.status);
}

}  // namespace reclaimsim::rocksdb_subject
