#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using Allowed = std::span<const model::Store>;

// Without a WAL or atomic flush, each family goes back to a point of its own.
bool each_family_is_allowed(Allowed allowed, const model::Store& found) {
  return std::ranges::all_of(found.families, [&](const auto& family) {
    return std::ranges::any_of(allowed, [&](const model::Store& store) {
      return store.has_families_of(found) && store.families.at(family.first) == family.second;
    });
  });
}

// A key whose value is that of no prefix says more than the whole state does.
std::optional<Failure> impossible_value(Rig& rig, Allowed allowed, const model::Store& found) {
  for (const auto& [family, rows] : found.families) {
    for (const std::string& key : rig.keys) {
      std::set<std::string> values;
      for (const model::Store& store : allowed) {
        const auto its = store.families.find(family);
        if (its != store.families.end()) values.insert(in_words(model::find(its->second, key)));
      }
      const std::optional<std::string> value = model::find(rows, key);
      if (values.contains(in_words(value))) continue;
      rig.damaged = key_in_words(family, key);
      return Failure{"",
                     fmt::format("{}: {} reads as {}, and should be {}",
                                 value ? "has a wrong value" : "loses a key", rig.damaged,
                                 in_words(value), fmt::join(values, " or ")),
                     story_of_key(rig, family, key)};
    }
  }
  return std::nullopt;
}

Failure difference(Rig& rig, Allowed allowed, const model::Store& found) {
  const auto none = [&](const auto& fits) { return std::ranges::none_of(allowed, fits); };
  std::string harm_done = "is no prefix of the writes";
  if (none([&](const model::Store& store) { return store.has_families_of(found); })) {
    harm_done = "has other column families than it should";
  } else if (std::optional<Failure> failure = impossible_value(rig, allowed, found)) {
    return *failure;
  } else if (none([&](const model::Store& store) { return store.prepared == found.prepared; })) {
    harm_done = "has other prepared transactions than it should";
  }
  note_files(rig);
  std::vector<std::string> story = rig.journal.recent_changes();
  std::vector<std::string> states;
  for (const model::Store& store : allowed.last(std::min<std::size_t>(allowed.size(), 5))) {
    states.push_back(fmt::format("[{}]", in_words(store)));
  }
  story.push_back(fmt::format("It may hold {}{}.",
                              allowed.size() > 5 ? "an earlier state, or " : "",
                              fmt::join(states, " or ")));
  return {"", fmt::format("{}: it holds {}", harm_done, in_words(found)), story};
}

}  // namespace

bool check_prefix(Rig& rig, std::string_view property, const std::string& what, History& history,
                  Loss loss, const model::Store& found) {
  rig.script.line(rig.families_agree ? "expect_one_of({});" : "expect_one_of({}, false);",
                  history.allowed(loss));
  const bool has_choice = history.allowed(loss).size() > 1;
  if (history.recover(loss, found)) {
    if (has_choice) rig.script.line("go_on_only_from({});", found);
    if (!rig.config.logs()) history.sync();  // all that it found was in tables
    return true;
  }
  if (!rig.families_agree && each_family_is_allowed(history.allowed(loss), found)) {
    rig.script.line("go_on_only_from({});", found);
    history = History(found);
    return true;
  }
  Failure failure = difference(rig, history.allowed(loss), found);
  rig.recorder.fail({std::string(property), what + " " + failure.message, failure.story});
  return false;
}

}  // namespace reclaimsim::rocksdb_subject
