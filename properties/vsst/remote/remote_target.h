#pragma once

#include <functional>
#include <set>
#include <string>

#include "properties/vsst/remote/holdings.h"
#include "properties/vsst/remote/offer.h"
#include "properties/vsst/target/target.h"
#include "reclaimsim/adapter.h"

namespace reclaimsim::vsst {

std::unique_ptr<Target> open_remote_target(Adapter& adapter, const Offer& offer, const Setup& setup,
                                           Recorder& recorder);

// All but the requests, which remote_target.cc adds.
class RemoteTarget : public Target {
 public:
  RemoteTarget(Adapter& adapter, const Offer& offer, const Setup& setup, Recorder& recorder);

  [[nodiscard]] bool can(std::string_view ability) const override { return offer_.has(ability); }
  [[nodiscard]] bool invites(std::string_view ability) const override {
    return offer_.invites(ability);
  }
  [[nodiscard]] bool is_black_box() const override { return disk_ != nullptr; }
  [[nodiscard]] std::vector<std::string> own_services() const override {
    return offer_.own_services();
  }
  void holds_flushed_keys() override;
  [[nodiscard]] Halt halt() const override { return halt_; }
  [[nodiscard]] bool is_busy(Service service) const override { return busy_.contains(service); }

  Answer<Restart> restart() override;

  Changes take_changes(bool thorough) override;
  [[nodiscard]] std::vector<Use> users_of(const std::string& file) const override {
    return holdings_.users_of(file);
  }
  [[nodiscard]] std::vector<Deed> whereabouts(const Reader& reader,
                                              const std::string& key) const override;
  [[nodiscard]] std::optional<std::uint64_t> most_bytes_when_empty() const override;
  void set_emptied(bool is_emptied) override { is_emptied_ = is_emptied; }
  [[nodiscard]] const Disk* disk() const override { return disk_.get(); }

 protected:
  using Read = std::function<void(const nlohmann::json& answer)>;

  // answers.cc. `read` gets only an answer that reports no error.
  Result call(const char* op, nlohmann::json request = {}, const Read& read = {});
  void call_for_nothing(const char* op, nlohmann::json request);
  Answer<Did> call_for_step(const char* op, nlohmann::json request);
  Result read_result(const nlohmann::json& answer);
  void read_halt(const nlohmann::json& answer);
  void follow_disk(bool has_failed);
  void read_tree(const nlohmann::json& answer);
  void read_notes(const nlohmann::json& answer);

  Adapter& adapter_;
  const Offer& offer_;
  Recorder& recorder_;
  std::shared_ptr<Disk> disk_;  // the harness's, if the system lies on that
  std::uint64_t bytes_when_new_ = 0;
  std::uint64_t restarts_ = 0;
  Holdings holdings_;
  Halt halt_ = Halt::none;
  bool is_emptied_ = false;
  bool lost_power_ = false;
  std::set<Service> busy_;
  std::size_t prepared_ = 0;
  bool has_shown_tables_ = false;
  bool has_shown_files_ = false;
  Changes untold_;
};

}  // namespace reclaimsim::vsst
