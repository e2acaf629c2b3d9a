// Says what a command is doing. A terminal gets one line that is redrawn. Anything else gets a
// plain line every few seconds, because CI systems kill a job that stays silent.
#pragma once

#include <iosfwd>
#include <string>

#include "sim/search/watchdog.h"

namespace reclaimsim {

class Progress {
 public:
  Progress(std::ostream& stream, bool terminal) : stream_(stream), terminal_(terminal) {}

  void set(std::string doing);
  // Shows it again, if that is due.
  void tick();
  // Makes room for other output.
  void erase();

  [[nodiscard]] Seconds elapsed() const { return Clock::now() - start_; }

 private:
  std::ostream& stream_;
  bool terminal_;
  std::string doing_ = "starting";
  Clock::time_point start_ = Clock::now();
  Seconds shown_at_{};
  std::size_t drawn_width_ = 0;
};

}  // namespace reclaimsim
