// The seeds of `--focus threads`.
#pragma once

#include "properties/rocksdb/clients/shared_rig.h"

namespace reclaimsim::rocksdb_subject {

Focus threads_focus();
Values draw_settings_for_clients(Choices& choices);
Generator make_client_generator(const SharedRig& rig, Choices& swarm);

}  // namespace reclaimsim::rocksdb_subject
