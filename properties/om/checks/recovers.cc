// After a crash the store opens, and every acknowledged request is there.
#include "properties/om/checks/checks.h"
#include "properties/om/checks/reading.h"

namespace reclaimsim::om {

void restart_and_check(Rig& rig) {
  rig.stepping.reset();
  rig.passes = {};
  rig.clients.readers.clear();
  if (rig.chronicle) rig.chronicle->record_restart();
  do {
    try {
      rig.ask(request::Restart{});
      if (rig.down) continue;
      Reading::everything(rig, kRecovers);
      rig.inspect(Target::Moment::recovered);
      check_chain(rig);
      check_quota(rig);
    } catch (const StorageError& error) {
      if (rig.down) continue;
      Story story;
      rig.add_history(story, About::error, {}, error.what());
      return rig.fail(kRecovers, std::string("after the crash, ") + error.what(), std::move(story));
    }
  } while (rig.down && !rig.failed() && !rig.is_adrift);
}

}  // namespace reclaimsim::om
