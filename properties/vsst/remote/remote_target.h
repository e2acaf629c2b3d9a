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

class RemoteTarget final : public Target {
 public:
  RemoteTarget(Adapter& adapter, const Setup& setup, Recorder& recorder);

  [[nodiscard]] bool can(std::string_view ability) const override {
    return offers(adapter_, ability);
  }
  void holds_flushed_keys() override;
  [[nodiscard]] Halt halt() const override { return halt_; }
  [[nodiscard]] bool is_busy(Service service) const override { return busy_.contains(service); }

  Result write(const model::Change& change, bool sync) override;
  Result ingest(const Ingestion& ingestion) override;
  Result prepare(const Ingestion& ingestion) override;
  Answer<std::vector<std::optional<std::string>>> get(
      const Reader& reader, const std::vector<std::string>& keys) override;
  Answer<Scan> scan(const Reader& reader, const model::Range& range) override;
  Result take(const Reader& copy, const model::Range& span) override;
  Result prepare_checkpoint(const std::string& name) override;
  Result open_iterator(const std::string& name, const Reader& source,
                       const model::Range& bounds) override;
  Result set_bounds(const std::string& iterator, const model::Range& bounds) override;
  Answer<std::vector<std::optional<model::Row>>> move(
      const std::string& iterator, const std::vector<model::Move>& moves) override;
  Result release(const Reader& reader) override;
  Result flush() override;
  Answer<Did> start_compaction(std::size_t level, const model::Range& range) override;
  Answer<Did> step(Service service) override;
  void fault(const Event& crash_or_fault) override;
  void disarm() override;
  Answer<Restart> restart() override;

  Changes take_changes(bool thorough) override;
  [[nodiscard]] std::vector<Use> users_of(const std::string& file) const override {
    return holdings_.users_of(file);
  }
  [[nodiscard]] std::vector<Deed> whereabouts(const Reader& reader,
                                              const std::string& key) const override;

 private:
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
