#pragma once

#include <functional>
#include <set>
#include <string>

#include "properties/vsst/remote/holdings.h"
#include "properties/vsst/target/target.h"
#include "reclaimsim/adapter.h"

namespace reclaimsim::vsst {

// Whether the adapter says that it can, and the protocol has a way to ask for it.
bool offers(const Adapter& adapter, std::string_view ability);

std::unique_ptr<Target> open_remote_target(Adapter& adapter, const Setup& setup,
                                           Recorder& recorder);

// All but the requests, which remote_target.cc adds.
class RemoteTarget : public Target {
 public:
  RemoteTarget(Adapter& adapter, const Setup& setup, Recorder& recorder);

  [[nodiscard]] bool can(std::string_view ability) const override {
    return offers(adapter_, ability);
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

 protected:
  using Read = std::function<void(const nlohmann::json& answer)>;

  // answers.cc. `read` gets only an answer that reports no error.
  Result call(const char* op, nlohmann::json request = {}, const Read& read = {});
  void call_for_nothing(const char* op, nlohmann::json request);
  Answer<Did> call_for_step(const char* op, nlohmann::json request);
  Result read_result(const nlohmann::json& answer);
  void read_tree(const nlohmann::json& answer);
  void read_notes(const nlohmann::json& answer);

  Adapter& adapter_;
  Recorder& recorder_;
  Holdings holdings_;
  Halt halt_ = Halt::none;
  bool lost_power_ = false;
  std::set<Service> busy_;
  std::size_t prepared_ = 0;
  bool has_shown_tables_ = false;
  bool has_shown_files_ = false;
  Changes untold_;
};

}  // namespace reclaimsim::vsst
