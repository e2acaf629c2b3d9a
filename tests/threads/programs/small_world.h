// What these subjects share: a fixed menu of requests, and a scope that allows a few of them.
#pragma once

#include <utility>

#include "reclaimsim/subject.h"

namespace threaded {

class SmallWorld : public reclaimsim::World {
 public:
  SmallWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder,
             std::vector<reclaimsim::Event> menu)
      : recorder_(recorder),
        has_bug_(!setup.bug.empty()),
        menu_(std::move(menu)),
        requests_left_(setup.number("requests")) {}

  std::string apply(const reclaimsim::Event& event) final {
    if (requests_left_ > 0) --requests_left_;
    return serve(event);
  }

  [[nodiscard]] std::vector<reclaimsim::Event> enabled() const final {
    return requests_left_ == 0 ? std::vector<reclaimsim::Event>() : menu_;
  }

 protected:
  virtual std::string serve(const reclaimsim::Event& event) = 0;

  reclaimsim::Recorder& recorder_;
  bool has_bug_;

 private:
  std::vector<reclaimsim::Event> menu_;
  std::uint64_t requests_left_;
};

template <typename World>
reclaimsim::Subject small_subject(const std::string& name,
                                  const std::vector<reclaimsim::EventSpec>& events,
                                  const std::string& requests_in_scope) {
  using namespace reclaimsim;
  return {.name = name,
          .events = events,
          .settings = {{number_field("requests", 0, 1000), "1000"}},
          .bugs = {{"planted", "", ""}},
          .scopes = {{"small", "", {{"requests", requests_in_scope}}}},
          .events_per_seed = 30,
          .open = [](const Setup& setup,
                     Recorder& recorder) { return std::make_unique<World>(setup, recorder); },
          .threads = true};
}

}  // namespace threaded
