// Small worlds for `explore`. Each has a menu of requests. A path uses each at most once, in any
// order, with any number of background steps in between.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

std::vector<Scope> scopes();
std::vector<std::string> menu_names();

class Menu {
 public:
  explicit Menu(const Setup& setup);

  void record(const Event& event, const Rig& rig);
  [[nodiscard]] std::vector<Event> enabled(const Rig& rig) const;
  void fingerprint(const Rig& rig, Hasher& hasher) const;

 private:
  const std::vector<Event>* requests_ = nullptr;
  std::uint64_t picks_;
  std::uint64_t used_ = 0;  // a bit for each request
  bool faulted_ = false;
  std::uint64_t strikes_at_operation_ = 0;
};

}  // namespace reclaimsim::vsst
