// What an adapter's greeting says that it has.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "reclaimsim/adapter.h"

namespace reclaimsim::vsst {

class Offer {
 public:
  explicit Offer(Adapter& adapter);

  // Whether the adapter or the harness's disk can, and the protocol has a way to ask for it.
  [[nodiscard]] bool has(std::string_view ability) const { return abilities_.contains(ability); }
  // On the harness's disk, `can` may still keep seeds to some of the faults.
  [[nodiscard]] bool invites(std::string_view ability) const {
    return has(ability) && !uninvited_.contains(ability);
  }

  [[nodiscard]] const std::vector<std::string>& own_services() const { return own_services_; }
  [[nodiscard]] bool can_collect() const { return can_collect_; }
  [[nodiscard]] std::uint64_t spare_bytes() const { return spare_bytes_; }

  // Lists in the report what this keeps a run from checking, and the words that are unknown.
  void tell_of_gaps(const Adapter& adapter, const std::vector<std::string>& known_words) const;

 private:
  void take_services(Adapter& adapter);
  void take_faults(const Greeting& greeting);

  std::set<std::string, std::less<>> abilities_;
  std::set<std::string, std::less<>> uninvited_;
  std::vector<std::string> lacking_;
  std::vector<std::string> own_services_;
  bool can_collect_ = false;
  std::uint64_t spare_bytes_ = 0;
};

}  // namespace reclaimsim::vsst
