// The comments by which a finding says how to recognise its bug.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "reclaimsim/subject.h"

namespace reclaimsim {

struct FindingComment {
  std::string key;  // breaks, says, within, through, repeats or trigger
  std::string text;
};

// Reads a finding's lines in order.
class FindingComments {
 public:
  explicit FindingComments(const Subject& subject) : subject_(subject) {}

  // Nothing for prose or an event. Throws InputError for a line that was meant as such a comment
  // and is mistyped, since a finding without it would excuse more.
  std::optional<FindingComment> read(std::string_view line);

 private:
  [[nodiscard]] bool reads_as_value(std::string_view key, std::string_view text) const;

  const Subject& subject_;
  bool in_sentence_ = false;  // the line before was prose that goes on
};

}  // namespace reclaimsim
