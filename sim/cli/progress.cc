#include "sim/cli/progress.h"

#include <fmt/core.h>

#include <ostream>

namespace reclaimsim {

void Progress::set(std::string doing) {
  doing_ = std::move(doing);
  tick();
}

void Progress::tick() {
  const Seconds now = elapsed();
  if (now - shown_at_ < Seconds(terminal_ ? 0.2 : 7.5)) return;
  shown_at_ = now;
  const std::string line = fmt::format("{}, {:.0f} s", doing_, now.count());
  erase();
  stream_ << (terminal_ ? "\r" + line : line + "\n") << std::flush;
  if (terminal_) drawn_width_ = line.size();
}

void Progress::erase() {
  if (drawn_width_ == 0) return;
  stream_ << fmt::format("\r{:{}}\r", "", drawn_width_ + 1) << std::flush;
  drawn_width_ = 0;
}

}  // namespace reclaimsim
