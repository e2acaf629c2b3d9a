// The history of every block, snapshot and pass, learnt by looking at what each request touched in
// the model. It is kept only when a person will read the run.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "model/om/references.h"
#include "properties/om/target/service.h"
#include "reclaimsim/kit/history.h"

namespace reclaimsim::om {

// Where in the model a request can have given or taken blocks.
struct Touched {
  std::string_view bucket = {};
  boost::container::small_vector<std::string_view, 2> keys = {};  // each with all below it
  model::WriterId writer = {};
  std::string_view upload = {};
  std::optional<model::PartNumber> part = {};  // of that upload; otherwise all of them
};

class Chronicle {
 public:
  using Index = std::optional<std::uint64_t>;  // of a transaction, if the target tells

  struct Life {
    std::string label;  // its first path and its ordinal there, as "b/k v2"
    model::Blocks blocks;
    Index born = {};
    bool dead = false;
  };

  explicit Chronicle(const Recorder& recorder) : history_(recorder) {}

  void begin(const Recorder& recorder, const Event& event) { history_.begin(recorder, event); }
  void record(const model::Store& model, const Touched& touched, Index index);
  void record_snapshot(const model::Snapshot& snapshot, Index index);
  void record_step(Service service, const Step& step);
  void record_restart() { passes_.clear(); }

  // "event 4 (`step key-gc`)"
  [[nodiscard]] std::string current_event() const { return history_.cite(history_.now()); }
  // Up to who references the block now. Marks it as the damaged one.
  std::vector<std::string> story_of(model::Block block, const model::Store& model);
  // A sentence on the steps of the service's latest pass, and their events.
  [[nodiscard]] std::string pass_of(Service service) const;

  [[nodiscard]] const std::map<model::Version, Life>& lives() const { return lives_; }
  [[nodiscard]] std::optional<model::Block> damaged() const { return damaged_; }

 private:
  struct Owner {
    model::Reference::Kind kind = model::Reference::Kind::key;
    std::string path = {};
    model::Version version = {};
  };
  // Blocks that have gone the same way share their chapters.
  struct Chapter {
    std::shared_ptr<const Chapter> before;
    std::optional<Owner> owner;
    kit::EventNumber event = {};
  };
  struct BlockState {
    std::shared_ptr<const Chapter> last;
    std::size_t seen_in_record = 0;
  };
  struct Pass {
    std::vector<std::pair<kit::EventNumber, std::string>> steps;  // each with its event
    bool ended = false;
  };

  void forget(const std::string& holder, bool as_prefix, model::Blocks& released);
  void see(std::string holder, const model::Reference& reference);
  void change_owner(BlockState& state, const std::optional<Owner>& owner);
  std::string what_happened(const std::optional<Owner>& was, const std::optional<Owner>& is);

  kit::History<std::shared_ptr<const Chapter>> history_;
  std::size_t records_ = 0;
  Index index_;
  std::map<std::string, model::Blocks> holdings_;  // by key, writer or part
  std::unordered_map<model::Block, BlockState> blocks_;
  std::pair<std::shared_ptr<const Chapter>, std::shared_ptr<const Chapter>> last_change_;
  std::map<model::Version, Life> lives_;
  std::map<std::string, std::size_t> versions_at_path_;
  std::map<model::Identity, std::string> snapshot_origins_;
  std::map<Service, Pass> passes_;
  std::optional<model::Block> damaged_;
};

}  // namespace reclaimsim::om
