// A failing trace on its way to a smaller one. Every pass of the shrinker proposes candidates here,
// and a candidate that still fails takes the trace's place.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "reclaimsim/trace.h"

namespace reclaimsim {

// How many of the trace's events it takes to fail in the way that is being kept. Nothing if it
// passes, or fails in another way.
using Oracle = std::function<std::optional<std::size_t>(const Trace&)>;

// A copy goes its own way, and shares the answers that the oracle has given.
class Reduction {
 public:
  Reduction(const Subject& subject, Trace failing, const Oracle& oracle,
            std::span<const std::string> fixed_settings = {});

  [[nodiscard]] const Subject& subject() const { return *subject_; }
  [[nodiscard]] const Trace& trace() const { return trace_; }
  [[nodiscard]] const Event& event(std::size_t index) const { return trace_.events[index]; }
  [[nodiscard]] std::size_t size() const { return trace_.events.size(); }
  [[nodiscard]] const EventSpec& spec(const Event& event) const;

  // Takes the candidate, less any events after its failure, if it is new and still fails.
  bool attempt(Trace candidate);
  bool attempt_edit(const std::function<void(Trace&)>& edit);
  bool attempt_without(const std::function<bool(std::size_t index)>& removed);

 private:
  const Subject* subject_;
  const Oracle* oracle_;
  std::span<const std::string> fixed_settings_;  // keys that no candidate may change
  Trace trace_;
  std::shared_ptr<std::map<Hash, std::optional<std::size_t>>> answers_;
};

}  // namespace reclaimsim
