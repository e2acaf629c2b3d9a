// Our server on its test bench, with its disk and its surroundings.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "properties/om/own/ledger.h"
#include "properties/om/own/surroundings.h"
#include "properties/om/own/watched_storage.h"
#include "properties/om/target/target.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::om {

constexpr impl::Service to_impl(Service service) { return static_cast<impl::Service>(service); }

template <typename Blocks>
model::Blocks to_model(const Blocks& blocks) {
  model::Blocks result;
  for (const impl::BlockId block : blocks) result.push_back(model::Block{ordinal(block)});
  return result;
}

class OwnTarget final : public Target, public impl::Environment, public Surroundings {
 public:
  OwnTarget(const Setup& setup, Recorder* recorder);
  // Only of one without a disk.
  OwnTarget(const OwnTarget& other, Recorder* recorder);

  [[nodiscard]] const impl::Node& node() const { return server->node(); }
  // Whether a fault has struck the disk, so that the server is as good as dead.
  [[nodiscard]] bool struck() const { return own_disk && own_disk->struck(); }

  [[nodiscard]] const Abilities& abilities() const override;
  Answer call(const Request& request) override;
  std::optional<Failure> inspect(Moment moment, const model::Store& model,
                                 const WriterIds& writers) override;
  [[nodiscard]] std::unique_ptr<Target> clone(Recorder& recorder) const override;
  bool fingerprint(Hasher& hasher) const override;
  [[nodiscard]] const Disk* disk() const override { return own_disk.get(); }

  [[nodiscard]] bool is_midway(Service service) const override;
  [[nodiscard]] std::string_view waits_after(Service service) const override;
  [[nodiscard]] bool may_have_work(Service service) const override;
  [[nodiscard]] std::size_t unpurged() const override;
  [[nodiscard]] bool may_have_unflushed() const override { return !node().staged.empty(); }
  [[nodiscard]] bool awaits_deep_clean() const override;
  [[nodiscard]] bool holds_decisions() const override;
  [[nodiscard]] bool needs_rocksdb_compaction() const override;
  [[nodiscard]] std::optional<Vicinity> vicinity(Service service,
                                                 std::string_view bucket) const override;

  std::shared_ptr<const impl::LogEntry> append(impl::LogEntry entry) override;
  [[nodiscard]] Log::Entries entries_after(impl::TxIndex index) const override;
  std::vector<bool> free_blocks(const std::vector<impl::BlockGroup>& groups) override;
  [[nodiscard]] impl::Milliseconds now() const override;
  void probe(std::string_view name) override {
    if (recorder_ != nullptr) recorder_->probe(name);
  }
  void begin_checkpoint() override { checkpoint_under_way_ = !struck(); }
  void end_checkpoint() override;
  [[nodiscard]] impl::Narrator* narrator() const override { return ledger_.get(); }

  // These add nothing unless a person will read this run.
  void add_history(std::vector<std::string>& story, const request::History& about) const;
  void add_history(std::vector<std::string>& story, impl::SnapshotId snapshot) const;

  SnapshotsOpened snapshots_opened;      // on a disk; `lately` is since the last step began
  std::unique_ptr<Disk> own_disk;        // null on the memory store
  std::unique_ptr<impl::Server> server;  // null after a start that failed

 private:
  friend class Serving;

  // The server's directory at one moment, on the one kind of store or the other.
  struct Backup {
    std::shared_ptr<const Disk> disk;
    std::shared_ptr<const store::Storage> memory;
  };

  void start_server();
  void back_up(bool at_crash);
  // Makes the next start one from the backup. Returns false if there is none.
  bool restore();
  [[nodiscard]] impl::TxIndex next_index(const impl::Request& request) const;
  // Returns false if there is no disk.
  bool inject(const Event& fault);
  void disarm();
  std::size_t flush(std::size_t most);
  Step step(Service service);
  void report_expiry(const impl::Request& request);
  void stop_if_struck() const;
  // Runs `work`, and counts the probe if a fault strikes inside it, however it then ends.
  template <typename Work>
  auto watching(std::string_view probe_name, const Work& work);

  Recorder* recorder_;
  std::uint64_t sst_bytes_;
  std::uint64_t index_stride_;
  bool adjacent_;
  std::optional<Backup> backup_;
  bool backup_at_crash_ = false;
  bool restoring_ = false;
  Service stepped_ = Service::key_gc;                // last
  std::shared_ptr<const impl::LogEntry> submitted_;  // by that step, if anything
  std::unique_ptr<Ledger> ledger_;                   // null unless a person will read this run
  Answer* answer_ = nullptr;                         // during a call
  std::optional<Event> read_fault_;                  // for the next recovery
  bool stepping_ = false;
  bool checkpoint_under_way_ = false;
};

}  // namespace reclaimsim::om
