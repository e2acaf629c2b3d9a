// Notes on situations that a trace does not show by itself. Findings name them in `# through:`, so
// their words must stay. None touches the disk.
#pragma once

#include "properties/rocksdb/state/rig.h"

namespace reclaimsim::rocksdb_subject {

void note_before_close(Rig& rig);
void note_before_catching_up(Rig& rig);
void note_before_resume(Rig& rig);
void note_before_recovery(Rig& rig, Loss loss);
void note_after_recovery(Rig& rig);

}  // namespace reclaimsim::rocksdb_subject
