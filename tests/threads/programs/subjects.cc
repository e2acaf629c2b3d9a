#include "tests/threads/programs/subjects.h"

#include <array>

namespace threaded {

std::span<const reclaimsim::Subject> subjects() {
  static const std::array kSubjects = {mailbox_subject(), accounts_subject(), journal_subject(),
                                       tally_subject()};
  return kSubjects;
}

}  // namespace threaded
