#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "reclaimsim/subject.h"

namespace reclaimsim {

// A world that calls `guard` after it has opened and after each event.
class GuardedWorld final : public World {
 public:
  GuardedWorld(std::unique_ptr<World> inner, std::function<void()> guard)
      : inner_(std::move(inner)), guard_(std::move(guard)) {
    guard_();
  }

  std::string apply(const Event& event) override {
    std::string reply = inner_->apply(event);
    guard_();
    return reply;
  }

  void settle() override {
    inner_->settle();
    guard_();
  }

  [[nodiscard]] std::vector<Event> enabled() const override { return inner_->enabled(); }
  [[nodiscard]] Generator generator(std::string_view focus, Choices& swarm) const override {
    return inner_->generator(focus, swarm);
  }
  [[nodiscard]] const Disk* disk() const override { return inner_->disk(); }
  [[nodiscard]] View view() const override { return inner_->view(); }

 private:
  std::unique_ptr<World> inner_;
  std::function<void()> guard_;
};

}  // namespace reclaimsim
