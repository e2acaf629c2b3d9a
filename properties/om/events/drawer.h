// What the functions that draw events have to go on. One that needs something first, as an hsync
// needs a writer, draws that instead. All but `bucket` need a bucket to exist.
#pragma once

#include "properties/om/checks/rig.h"
#include "properties/om/state/vocabulary.h"
#include "reclaimsim/kit/swarm.h"

namespace reclaimsim::om {

// Beyond this many writers or uploads, the abandoned are cleared out, or a long run would slow
// down.
constexpr std::size_t kMostUnfinished = 6;

std::size_t active_snapshots(const model::Store& model);
// With those that the target has not yet purged.
std::size_t kept_snapshots(const Rig& rig);

struct Drawer {
  Drawer(const Rig& its_rig, const kit::Swarm& its_swarm, const Vocabulary& its_names,
         Choices& its_choices);

  // As its operation draws it.
  Event event(const std::string& word);
  Event new_snapshot();  // whatever the number of others
  // The one that the service is working on, or the one before that.
  Event delete_snapshot_near(Service service);
  Event overwrite();
  // The next deletion on the way to a bucket without keys or snapshots; none once it is so.
  std::optional<Event> drain_bucket(const std::string& name);
  // The next request on the way to a store that holds nothing; none once it does.
  std::optional<Event> drain_store();

  // Whether to ignore what exists, this once.
  bool careless() { return choices.below(100) + names.careless_in_100 >= 100; }
  [[nodiscard]] std::string path(const std::string& key) const { return bucket_name + '/' + key; }
  const std::string& any_key() { return choices.pick(names.keys); }
  // A key or directory that exists, unless careless.
  std::optional<std::string> existing(bool files, bool directories);
  std::string snapshot_name();
  std::optional<std::string> upload_name();
  std::string part_number();

  const Rig& rig;
  const kit::Swarm& swarm;
  const Vocabulary& names;
  Choices& choices;
  const model::Bucket* bucket = nullptr;  // the one that this event is about
  std::string bucket_name;
};

inline Event step_of(Service service) { return {"step", {std::string(word_of(service))}}; }
inline Event pass_of(Service service) { return {"pass", {std::string(word_of(service))}}; }

}  // namespace reclaimsim::om
