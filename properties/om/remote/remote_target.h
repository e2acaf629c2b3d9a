// An adapter as a target.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "properties/om/remote/snapshot_files.h"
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

  std::optional<Failure> inspect(Moment moment, const model::Store& model,
                                 const WriterIds& writers) override;
  [[nodiscard]] const Disk* disk() const override { return disk_.get(); }

 private:
  Answer ask(const Request& request);
  Answer ask_on_disk(const Request& request);
  void follow(const Request& request, Answer& answer);

  std::shared_ptr<Adapter> adapter_;
  std::shared_ptr<const Abilities> abilities_;
  std::shared_ptr<Disk> disk_;  // the harness's, if the system lies on that
  bool is_down_ = false;
  SnapshotFiles snapshot_files_;
  WireHints hints_;
  std::map<Service, std::string> last_steps_;  // of the passes that are midway
};

}  // namespace reclaimsim::om
