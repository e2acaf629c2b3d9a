// An adapter as a target.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "properties/om/remote/wire.h"
#include "properties/om/target/target.h"
#include "reclaimsim/adapter.h"

namespace reclaimsim::om {

class RemoteTarget final : public Target {
 public:
  RemoteTarget(std::shared_ptr<Adapter> adapter, std::shared_ptr<const Abilities> abilities,
               const Setup& setup);

  [[nodiscard]] const Abilities& abilities() const override { return *abilities_; }
  Answer call(const Request& request) override;

  [[nodiscard]] bool is_midway(Service service) const override {
    return last_steps_.contains(service);
  }
  [[nodiscard]] std::string_view waits_after(Service service) const override;
  [[nodiscard]] bool may_have_work(Service service) const override;
  [[nodiscard]] std::size_t unpurged() const override { return hints_.unpurged; }

 private:
  void follow(const Request& request, Answer& answer);

  std::shared_ptr<Adapter> adapter_;
  std::shared_ptr<const Abilities> abilities_;
  WireHints hints_;
  std::map<Service, std::string> last_steps_;  // of the passes that are midway
};

}  // namespace reclaimsim::om
