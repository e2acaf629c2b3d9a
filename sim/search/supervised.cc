#include "sim/search/supervised.h"

#include <poll.h>

#include <algorithm>

#include "sim/search/interrupt.h"
#include "sim/search/shared_memory.h"
#include "sim/search/waiting.h"

namespace reclaimsim {

Supervised::Supervised(const Serve& serve, Seconds hang_limit)
    : hang_limit_(hang_limit),
      pulse_(shared_with_children<Pulse>()),
      process_([&](std::string_view request) {
        pulse_->take_heartbeats();
        return serve(request, *pulse_);
      }) {}

std::optional<Supervised::Answer> Supervised::ask(std::string_view request) {
  Supervised* const only = this;
  for (start(request); interruption() == 0; wait({&only, 1})) {
    if (std::optional<Answer> answer = collect()) return answer;
  }
  return std::nullopt;
}

void Supervised::start(std::string_view request) {
  watchdog_.emplace(process_.id(), hang_limit_);
  process_.send(request);
}

void Supervised::wait(std::span<Supervised* const> children) {
  std::vector<pollfd> watched;
  Seconds soonest(0.1);
  for (const Supervised* child : children) {
    if (!child->busy()) continue;
    watched.push_back({.fd = child->process_.descriptor(), .events = POLLIN, .revents = 0});
    soonest = std::min(soonest, child->watchdog_->period());
  }
  if (watched.empty()) return;
  WhileWaiting::call();
  poll(watched.data(), watched.size(), static_cast<int>(soonest.count() * 1000) + 1);
}

bool Supervised::has_answered() const {
  pollfd socket{.fd = process_.descriptor(), .events = POLLIN, .revents = 0};
  return poll(&socket, 1, 0) > 0;
}

std::optional<Supervised::Answer> Supervised::collect() {
  if (!busy()) return std::nullopt;
  std::optional<Answer> answer;
  if (has_answered()) {
    std::optional<std::string> reply = process_.receive();
    answer = reply ? Answer{.text = std::move(*reply)}
                   : Answer{Answer::End::aborted, "the process " + process_.end()};
  } else if (std::optional<std::string> hang = watchdog_->check(pulse_->beats())) {
    process_.end();
    answer = Answer{Answer::End::hung, std::move(*hang)};
  }
  if (answer) watchdog_.reset();
  return answer;
}

}  // namespace reclaimsim
