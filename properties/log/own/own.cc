#include "properties/log/own/own.h"

#include "impl/log/cluster.h"
#include "properties/log/own/any_replica.h"
#include "properties/log/own/inspect.h"
#include "properties/log/own/no_leak.h"
#include "properties/log/own/outages.h"
#include "properties/log/own/repaired.h"
#include "properties/log/own/terms.h"
#include "properties/log/own/view.h"
#include "properties/log/own/witness.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/recovery.h"

namespace reclaimsim::log {
namespace {

constexpr const char* kClusterDirectory = "/log";

class OwnTarget final : public InspectedTarget {
 public:
  OwnTarget(const Setup& setup, const model::Store& store, Reporter& reporter)
      : store_(store),
        reporter_(reporter),
        options_(options_from(setup)),
        outages_(options_.backups) {}

  OwnTarget(const OwnTarget& other, const model::Store& store, Reporter& reporter)
      : store_(store),
        reporter_(reporter),
        options_(other.options_),
        disk_(other.disk_),
        outages_(other.outages_) {
    witness_.inherit(other.witness_);
    if (other.cluster_) cluster_ = std::make_unique<Cluster>(*other.cluster_, environment());
  }

  [[nodiscard]] bool has_master() const override { return cluster_ != nullptr; }

  [[nodiscard]] std::optional<target::Stop> stop() const override {
    if (!disk_.struck() && !(cluster_ && cluster_->halted())) return std::nullopt;
    return target::Stop{
        .by_disk_fault = disk_.struck().has_value(),
        .killed = is_killed(disk_),
        .in_cleaning = cluster_ && master().cleaning.phase != Cleaning::Phase::choose,
        .answer = answer_of(cluster_ ? master().status : Status::OK())};
  }

  target::Answer recover() override {
    if (stop()) {
      witness_.announce(disk_.struck() ? "the cluster was stopped by " + to_words(*disk_.struck())
                                       : "the master ran out of backups and stopped");
    }
    Status status;
    const auto open = [&] {
      witness_.begin_recovery();
      status = Cluster::open(options_, kClusterDirectory, environment(), &cluster_);
      if (!disk_.struck()) return;
      reporter_.recorder().probe("crash-in-recovery");
      witness_.announce("the recovery was stopped by " + to_words(*disk_.struck()));
    };
    reclaimsim::recover(disk_, [&] { cluster_.reset(); }, open);
    return answer_of(status);
  }

  target::Answer write(const model::Write& write) override {
    const Key key{write.key.table, write.key.name};
    Version version = {};
    target::Answer answer =
        answer_of(write.value ? cluster_->put(key, *write.value, &version) : cluster_->erase(key));
    answer.version = target_version(version);
    return answer;
  }

  [[nodiscard]] std::optional<model::Object> get(const model::Key& key) const override {
    Object object;
    if (!cluster_->get({key.table, key.name}, &object).ok()) return std::nullopt;
    return model::Object{std::move(object.value), number(object.version)};
  }

  [[nodiscard]] model::Objects objects() const override { return served_objects(*cluster_); }

  target::Answer roll() override { return answer_of(cluster_->roll()); }

  target::Step step(target::Service service, std::size_t pick) override {
    bool worked = false;
    witness_.begin_step(service);
    const Status status = cluster_->step(own_service(service), &worked, pick);
    if (service == target::Service::repair && status.ok() && !worked && !stop() &&
        outages_.up() < outages_.backups()) {
      reporter_.report(check_repaired(store_, master(), *quiet_disk()->env(), outages_));
    }
    return {status.ok() && worked, cleaner_step(master().cleaning.phase),
            witness_.end_step(master())};
  }

  [[nodiscard]] std::uint64_t count(target::Counted what) const override {
    if (what != target::Counted::replicas) return count_held(master(), what);
    return count_replicas(*quiet_disk()->env(), master());
  }
  [[nodiscard]] target::Hints hints() const override { return hints_of(master()); }

  void inject_disk_fault(const Event& event) override { apply_fault_event(disk_, event); }
  void disarm_disk_fault() override { disk_.disarm(); }
  [[nodiscard]] bool disk_fault_armed() const override { return disk_.armed(); }

  void take_down(target::BackupId backup, std::uint64_t after_messages) override {
    outages_.take_down(BackupId{raw(backup)}, after_messages);
  }
  void bring_up(target::BackupId backup) override { outages_.bring_up(BackupId{raw(backup)}); }
  [[nodiscard]] bool is_up(target::BackupId backup) const override {
    return outages_.reachable(BackupId{raw(backup)});
  }
  [[nodiscard]] std::size_t backups_up() const override { return outages_.up(); }

  [[nodiscard]] std::unique_ptr<InspectedTarget> clone(const model::Store& store,
                                                       Reporter& reporter) const override {
    return std::make_unique<OwnTarget>(*this, store, reporter);
  }

  [[nodiscard]] Check check_before_settling() const override {
    return check_any_replica(store_, master(), disk_);
  }
  [[nodiscard]] Check check_settled() const override { return check_no_leak(store_, master()); }

  void fingerprint(Hasher& hasher) const override {
    hasher.add(cluster_ ? master().state_bytes() : "");
    outages_.fingerprint(hasher);
    disk_.fingerprint(hasher, true);
  }

  [[nodiscard]] const Disk* disk() const override { return &disk_; }

  [[nodiscard]] View view() const override {
    return make_view(store_, cluster_ ? &master() : nullptr, outages_, witness_.ledger(),
                     reporter_.damaged());
  }

 private:
  [[nodiscard]] const Master& master() const { return cluster_->master(); }
  // A copy, so that no armed fault strikes a check.
  [[nodiscard]] std::unique_ptr<Disk> quiet_disk() const {
    auto copy = std::make_unique<Disk>(disk_);
    copy->disarm();
    return copy;
  }
  Environment environment() { return {disk_.env(), &outages_, &witness_}; }

  const model::Store& store_;
  Reporter& reporter_;
  Options options_;
  Disk disk_;
  Outages outages_;
  Witness witness_{reporter_, store_, disk_};
  std::unique_ptr<Cluster> cluster_;  // null while recovery waits; last, so that it closes first
};

}  // namespace

std::unique_ptr<InspectedTarget> open_own(const Setup& setup, const model::Store& store,
                                          Reporter& reporter) {
  return std::make_unique<OwnTarget>(setup, store, reporter);
}

std::vector<std::string> own_probes() { return {kProbeNames.begin(), kProbeNames.end()}; }

std::vector<PlantedBug> own_bugs() {
  std::vector<PlantedBug> bugs;
  bugs.reserve(kBugs.size());
  for (const BugDescription& bug : kBugs) {
    bugs.push_back({std::string(bug.name), std::string(bug.summary), std::string(bug.origin)});
  }
  return bugs;
}

}  // namespace reclaimsim::log
