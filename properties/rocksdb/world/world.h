#pragma once

#include <memory>

#include "reclaimsim/subject.h"

namespace reclaimsim::rocksdb_subject {

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder);
// One whose notes also have its calls as C++.
std::unique_ptr<World> open_scripted_world(const Setup& setup, Recorder& recorder);

}  // namespace reclaimsim::rocksdb_subject
