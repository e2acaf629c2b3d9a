// What a thread did from when it got to run until another did, for stories and pictures.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

namespace reclaimsim::schedule {

struct Turn {
  enum class End { finished, paused, slept, waited_with_timer, waited };

  std::string thread;
  std::uint64_t event = 0;                     // its number
  std::vector<std::string> functions = {};     // the subject's own in which it came to a place
  std::vector<std::string> file_changes = {};  // as Disk::take_file_operations() has them
  End end = End::finished;
  std::string where = {};  // it ended, as in "before a lock in Store::put"

  static auto parts(auto& self) {
    return std::tie(self.thread, self.event, self.functions, self.file_changes, self.end,
                    self.where);
  }
};

}  // namespace reclaimsim::schedule
