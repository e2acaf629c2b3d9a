#include "sim/search/waiting.h"

#include <utility>

namespace reclaimsim {
namespace {

std::function<void()> while_waiting;

}  // namespace

WhileWaiting::WhileWaiting(std::function<void()> function)
    : previous_(std::exchange(while_waiting, std::move(function))) {}

WhileWaiting::~WhileWaiting() { while_waiting = std::move(previous_); }

void WhileWaiting::call() {
  if (while_waiting) while_waiting();
}

}  // namespace reclaimsim
