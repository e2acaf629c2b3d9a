// What the comments at the top of a finding tell people. docs/known.md has the labels.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace reclaimsim {

// Each is empty unless the head has it.
struct FindingHead {
  std::string summary = {};  // the first paragraph
  std::string system = {};   // whose adapter brings words that the trace needs
  std::string effect = {};
  std::string needs = {};
  std::string status = {};
  std::string apart = {};  // why it is not counted as a bug of its own
  std::string seen_in = {};
  std::string gone_in = {};
  std::string found = {};
  std::vector<std::pair<std::string, bool>> releases = {};  // each with whether the trace fails

  // 0 for the gravest effect.
  [[nodiscard]] std::size_t rank() const;
};

// `text` is UTF-8.
FindingHead read_finding_head(std::string_view text);

}  // namespace reclaimsim
