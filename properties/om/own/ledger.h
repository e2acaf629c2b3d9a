// Every transaction that our server applied, and what it remarked, each with the event and step
// that did it. It is kept only when a person will read the run, and is looked at only on a failure.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "impl/om/state/node.h"
#include "properties/om/own/followed_rows.h"
#include "properties/om/target/request.h"

namespace reclaimsim::om {

class Ledger final : public impl::Narrator {
 public:
  using Story = std::vector<std::string>;

  void begin_event(std::string event) {
    actor_ = std::make_shared<Actor>(Actor{++actors_, std::move(event)});
  }
  void begin_step(Service service) {
    actor_ = std::make_shared<Actor>(Actor{++actors_, actor_->event, service});
  }
  void end_step(std::string_view did) { actor_->did = did; }
  // Returns the notes.
  std::vector<std::string> end_call();

  void note(std::string line) override { notes_.push_back(std::move(line)); }
  void applied(const std::shared_ptr<const impl::Staged>& transaction,
               impl::Status status) override;
  void remark_on_snapshot(impl::SnapshotId snapshot, std::string what) override;
  void remark_on_blocks(const std::vector<impl::BlockId>& blocks, std::string what) override;
  void remark_on_removal(const std::string& path) override;

  // history.cc
  [[nodiscard]] Story history(const request::History& about) const;

 private:
  struct Actor {
    std::size_t turn = 0;
    std::string event = {};
    std::optional<Service> service = {};
    std::string did = {};

    // "Event 4 (`put b/k`)", or "In event 6 (`settle`), the step `apply` of key-gc"
    [[nodiscard]] std::string text() const;
  };
  struct Remark {
    std::shared_ptr<const Actor> actor;
    std::string what;
  };
  using Remarks = std::vector<Remark>;
  struct Entry {
    std::shared_ptr<const Actor> actor;
    std::shared_ptr<const impl::Staged> transaction;
    impl::Status status;
  };
  using Summary = FollowedRows::Summary;

  // The last few transactions that changed those summaries. `holders` gets the snapshots that
  // should have such a row now.
  [[nodiscard]] Remarks changes(const Summary& summary, std::size_t most,
                                std::vector<impl::SnapshotId>* holders = nullptr) const;
  [[nodiscard]] Remarks block_history(impl::BlockId block) const;
  [[nodiscard]] Remarks snapshot_history(std::string_view bucket, std::string_view name) const;
  [[nodiscard]] Remarks error_history(std::string_view error) const;
  [[nodiscard]] Story refusals_of(std::string_view service) const;
  [[nodiscard]] std::string name_of(impl::StoreId store) const;
  void add_remarks_on(impl::SnapshotId snapshot, Remarks& remarks) const;
  static Story told(const Remarks& remarks);

  std::shared_ptr<Actor> actor_ = std::make_shared<Actor>();
  std::size_t actors_ = 0;
  std::vector<std::string> notes_;
  std::vector<Entry> entries_;
  std::map<impl::SnapshotId, std::pair<std::string, std::string>> snapshot_names_;
  std::map<impl::SnapshotId, std::deque<Remark>> on_snapshots_;
  std::map<impl::BlockId, Remark> on_blocks_;  // the latest on each group, by its first block
  std::map<std::string, std::shared_ptr<const Actor>> removals_;
  std::optional<Remark> divergence_;  // the first replay that ended otherwise than the original
};

}  // namespace reclaimsim::om
