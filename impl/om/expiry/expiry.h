// The services that clean up after clients that went away. Each takes two steps: it finds what has
// expired, and then submits that, by when the client may have come back.
#pragma once

#include <vector>

#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {

Step step_open_key_gc(Node& node, std::vector<Session>& found, Submit submit);
Step step_upload_gc(Node& node, std::vector<Upload>& found, Submit submit);

}  // namespace reclaimsim::om::impl
