// Things as a failure's explanation names them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/om/references.h"
#include "properties/om/target/answer.h"

namespace reclaimsim::om {

// A name as a trace would write it, quoted where it must be.
std::string shown(std::string_view name);
std::string path_text(std::string_view bucket, std::string_view key);
// "bucket b", or "snapshot s1 of b".
std::string store_text(std::string_view bucket, std::string_view snapshot);
std::string counted(std::size_t count, std::string_view noun);
// With a capital and a full stop.
std::string sentence(std::string text);
// Puts the sentences that begin with an event in its order, ahead of the rest, and joins those that
// begin alike.
void order_by_event(std::vector<std::string>& story);

template <typename Blocks>
std::string blocks_text(const Blocks& blocks) {
  constexpr std::size_t kMostShown = 6;
  if (blocks.empty()) return "no blocks";
  std::string text = blocks.size() == 1 ? "block" : "blocks";
  for (std::size_t at = 0; at < blocks.size() && at < kMostShown; ++at) {
    text.append(at == 0 ? " " : ", ").append(std::to_string(ordinal(blocks[at])));
  }
  return blocks.size() > kMostShown ? text + ", ..." : text;
}

std::string describe(const model::Reference& reference);
std::string describe(const Object& object);
std::string describe(const model::Change& difference);
std::string describe(const ListedPart& part);
std::string describe(const Upload& upload);

}  // namespace reclaimsim::om
