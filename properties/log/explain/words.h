// How messages, notes and stories name things.
#pragma once

#include <string>
#include <string_view>

#include "model/log/store.h"
#include "properties/log/target/values.h"

namespace reclaimsim::log {

// As a trace writes it: `"a b" table=1`.
std::string describe(const model::Key& key);
// As in: version 3 of `a`
std::string describe(const model::Key& key, target::Version version);

std::string_view reply_words(model::Reply reply);
std::string capitalized(std::string text);

}  // namespace reclaimsim::log
