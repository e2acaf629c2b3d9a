// What any store must answer to be tested, as plain values. The world names only readers that
// exist, and steps only iterators that have a position.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "properties/vsst/target/abilities.h"
#include "properties/vsst/target/tree.h"
#include "reclaimsim/prefixes.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::vsst {

// What the fault that has struck since the last restart did to the process.
enum class Halt { none, dead, cannot_write, cannot_read };

enum class Service { compaction, ingest, cleanup, flush, checkpoint };

struct Result {
  bool refused = false;    // for an empty range
  std::string error = {};  // empty if there was none
  // Prepared ingestions, oldest first, that took effect before this request, and then those that a
  // fault caught midway. A target may apply one as soon as it likes.
  std::size_t applied = 0;
  std::size_t unsure = 0;
  bool is_too_large = false;  // a write that the store declined, whole
};

template <typename Value>
struct Answer {
  Result result;
  Value value = {};
};

struct Reader {
  enum class Kind { live, snapshot, checkpoint, iterator };
  Kind kind = Kind::live;
  std::string name = {};
};

struct Ingestion {
  std::vector<model::Change> files;  // each sorted, after its range delete if it has one
  std::optional<model::Range> excise = {};
};

struct Scan {
  std::vector<model::Row> forward;
  std::vector<model::Row> backward;
};

struct Restart {
  Loss loss = Loss::process;  // the worst that the faults did
  bool was_struck = false;    // by a further fault
};

// What a step did, in a word or two; nothing if the service was idle.
using Did = std::optional<std::string>;

class Target {
 public:
  virtual ~Target() = default;

  [[nodiscard]] virtual bool can(std::string_view ability) const = 0;
  // Whether seeds should use it. A trace may ask for more.
  [[nodiscard]] virtual bool invites(std::string_view ability) const { return can(ability); }
  // Whether it is a program on the harness's disk, which promises less and shows only its files.
  [[nodiscard]] virtual bool is_black_box() const { return false; }
  // Those that it has beside the ones that Service names.
  [[nodiscard]] virtual std::vector<std::string> own_services() const { return {}; }
  // Tells it that keys are on its disk, so that one which shows no files there can say so.
  virtual void holds_flushed_keys() {}
  [[nodiscard]] virtual Halt halt() const = 0;
  // Whether the service is midway, or has work queued.
  [[nodiscard]] virtual bool is_busy(Service service) const = 0;

  virtual Result write(const model::Change& change, bool sync) = 0;
  virtual Result ingest(const Ingestion& ingestion) = 0;
  virtual Result prepare(const Ingestion& ingestion) = 0;

  virtual Answer<std::vector<std::optional<std::string>>> get(
      const Reader& reader, const std::vector<std::string>& keys) = 0;
  virtual Answer<Scan> scan(const Reader& reader, const model::Range& range) = 0;

  // Takes a snapshot or a checkpoint, which will be read only within `span`.
  virtual Result take(const Reader& copy, const model::Range& span) = 0;
  // Begins one of all keys, which a step of Service::checkpoint finishes. One at a time.
  virtual Result prepare_checkpoint(const std::string& name) = 0;
  // Opens what a checkpoint that never finished has left, unless that is no store at all.
  virtual Result open_remains(const std::string& /*checkpoint*/) { return {}; }
  virtual Result open_iterator(const std::string& name, const Reader& source,
                               const model::Range& bounds) = 0;
  virtual Result set_bounds(const std::string& iterator, const model::Range& bounds) = 0;
  virtual Answer<std::vector<std::optional<model::Row>>> move(
      const std::string& iterator, const std::vector<model::Move>& moves) = 0;
  virtual Result release(const Reader& reader) = 0;

  virtual Result flush() = 0;
  virtual Answer<Did> start_compaction(std::size_t level, const model::Range& range) = 0;
  virtual Answer<Did> step(Service service) = 0;
  virtual Answer<Did> step_own(const std::string& /*service*/) { return {}; }

  virtual void fault(const Event& crash_or_fault) = 0;
  virtual void disarm() = 0;
  // Closes the store, and opens what survived, through any further faults.
  virtual Answer<Restart> restart() = 0;

  // `thorough` asks a target that looks only at what it expects to have changed to look at all.
  virtual Changes take_changes(bool thorough) = 0;
  [[nodiscard]] virtual std::vector<Use> users_of(const std::string& file) const = 0;
  // Whether some reader has a right to the file. For a target whose users_of() reads the store's
  // own pins, which no-leak must not believe.
  [[nodiscard]] virtual bool may_keep(const std::string& /*file*/) const { return true; }

  // How large a black box's files may be once nothing is stored. Absent if it cannot be told to
  // collect, or is no black box.
  [[nodiscard]] virtual std::optional<std::uint64_t> most_bytes_when_empty() const { return {}; }

  // Tells a black box that each compaction until the next call is of a store with no keys.
  virtual void set_emptied(bool /*is_emptied*/) {}

  // The rest needs a store's insides.
  [[nodiscard]] virtual std::optional<Leftover> find_leftover() const { return std::nullopt; }
  [[nodiscard]] virtual std::size_t zombies() const { return 0; }
  // Sentences on where the versions of a key lie, and the files that they name.
  [[nodiscard]] virtual std::vector<Deed> whereabouts(const Reader& /*reader*/,
                                                      const std::string& /*key*/) const {
    return {};
  }
  virtual void add_to_view(View& /*view*/) const {}
  virtual bool fingerprint(Hasher& /*hasher*/) const { return false; }
  [[nodiscard]] virtual const Disk* disk() const { return nullptr; }
};

}  // namespace reclaimsim::vsst
