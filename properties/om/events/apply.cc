// One event, from its first request to the restart that a fault inside it calls for.
#include "properties/om/checks/checks.h"
#include "properties/om/events/operation.h"

namespace reclaimsim::om {
namespace {

bool overwrites(const model::Store& model, const Path& path) {
  const model::Bucket* bucket = model.bucket(path.bucket);
  return bucket != nullptr && bucket->tree.file(path.key) != nullptr;
}

void blame_storage(Rig& rig, const StorageError& error) {
  if (rig.down) return;
  Story story;
  rig.add_history(story, About::error, {}, error.what());
  rig.fail(kNoStorageError, std::string("on a healthy disk: ") + error.what(), std::move(story));
}

}  // namespace

std::string apply_event(Rig& rig, const Event& event) {
  if (rig.is_adrift) return "left out";
  rig.begin(event);
  if (event.word != "put") {
    rig.tally_interleaving(event.word);
  } else if (overwrites(rig.model, Path(event.arguments[0]))) {
    rig.tally_interleaving("overwrite");
  }
  std::string reply = "failed";
  try {
    reply = operations().of(event.word).run(rig, event);
    if (rig.config->auto_flush && !rig.failed()) flush_all(rig);
  } catch (const StorageError& error) {
    blame_storage(rig, error);
  }
  if (rig.down && !rig.failed() && !rig.is_adrift) {
    restart_and_check(rig);
    reply += ", and then a fault struck";
  }
  return reply;
}

void apply_settle(Rig& rig) {
  if (rig.is_adrift) return;
  rig.begin({.word = "settle"});
  try {
    settle_and_check(rig);
  } catch (const StorageError& error) {
    blame_storage(rig, error);
  }
}

}  // namespace reclaimsim::om
