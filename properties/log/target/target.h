// What any implementation of the log must answer. A target owns its disk and its network.
//
// A disk fault takes the master, the coordinator and every backup's process at once; backups that
// were down stay down. A target starts without a master, and recover() gives it one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "model/log/store.h"
#include "properties/log/target/values.h"
#include "reclaimsim/event.h"

namespace reclaimsim::log::target {

class Target {
 public:
  virtual ~Target() = default;

  // False while recovery waits for a backup.
  [[nodiscard]] virtual bool has_master() const = 0;
  // Of the call that led to a stop, only the `ok` of a target that was not killed counts.
  [[nodiscard]] virtual std::optional<Stop> stop() const = 0;
  // Drops the master, and tries for a new one until no disk fault cuts the attempt short.
  virtual Answer recover() = 0;

  // These need a master.
  virtual Answer write(const model::Write& write) = 0;
  [[nodiscard]] virtual std::optional<model::Object> get(const model::Key& key) const = 0;
  [[nodiscard]] virtual model::Objects objects() const = 0;
  virtual Answer roll() = 0;
  virtual Step step(Service service, std::size_t pick) = 0;
  [[nodiscard]] virtual std::uint64_t count(Counted what) const = 0;
  [[nodiscard]] virtual Hints hints() const = 0;

  // `event` is one of harsh_fault_events().
  virtual void inject_disk_fault(const Event& event) = 0;
  virtual void disarm_disk_fault() = 0;
  [[nodiscard]] virtual bool disk_fault_armed() const = 0;

  virtual void take_down(BackupId backup, std::uint64_t after_messages) = 0;
  virtual void bring_up(BackupId backup) = 0;
  [[nodiscard]] virtual bool is_up(BackupId backup) const = 0;
  [[nodiscard]] virtual std::size_t backups_up() const = 0;
};

}  // namespace reclaimsim::log::target
