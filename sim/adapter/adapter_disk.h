// The harness's disk under an adapter: a directory for each world, and what has struck it.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "reclaimsim/adapter.h"
#include "sim/core/descriptor.h"
#include "sim/disk/directory/door.h"

namespace reclaimsim {

class AdapterDisk {
 public:
  // `on_crash` is told whether the program must be killed. `presence` is held open until nothing
  // of the directories is left.
  AdapterDisk(const Descriptor& presence, std::function<void(bool must_kill)> on_crash);
  AdapterDisk(const AdapterDisk&) = delete;
  AdapterDisk& operator=(const AdapterDisk&) = delete;
  ~AdapterDisk();

  // The directories stay for as long as anyone holds this open.
  [[nodiscard]] const Descriptor& lifeline() const { return lifeline_; }

  // The last world's files stay until the next but one, since the system has yet to close them.
  void begin_world();
  [[nodiscard]] const std::shared_ptr<Disk>& disk() const { return disk_; }
  [[nodiscard]] std::string directory() const { return directory_of(worlds_); }
  // Without the directory's path, which differs between runs.
  [[nodiscard]] std::string relative(std::string text) const;

  void serve(int listener);
  [[nodiscard]] bool is_failing() const { return door_ && door_->is_failing(); }
  [[nodiscard]] const Outage& outage() const { return outage_; }
  [[nodiscard]] bool needs_restart() const { return outage_.is_dead || outage_.met_error; }

  // As the same calls of disk::DirectoryDoor.
  std::vector<std::string> restart();
  void detach();
  void audit() const;

  // For a `restart` that no fault has called for.
  void note_clean_restart() { outage_.loss = Loss::process; }

 private:
  [[nodiscard]] std::string directory_of(std::uint64_t world) const;
  void note_fault(const Fault& fault, bool has_mappings);

  std::function<void(bool)> on_crash_;
  std::filesystem::path home_;
  Descriptor lifeline_;
  pid_t janitor_ = 0;
  std::uint64_t worlds_ = 0;
  std::shared_ptr<Disk> disk_;
  std::unique_ptr<disk::DirectoryDoor> door_;
  Outage outage_;
  Loss coming_loss_ = Loss::process;
};

}  // namespace reclaimsim
