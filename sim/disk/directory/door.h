// The third door of the disk: a real directory, for another process. A seccomp filter stops each
// of its file calls, and the disk serves them. The parts are in directory/.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "reclaimsim/disk.h"

namespace reclaimsim::disk {

// For the child, before it runs the program. Returns the listener, or -1 with errno set.
int trap_file_calls();
// Lets one waiting call go on, unseen.
void pass_file_call(int listener);

class DirectoryDoor {
 public:
  // Called as a fault strikes. For a kill or a power loss it must end the program if
  // `has_mappings`, since a store to memory cannot be stopped. Otherwise the program may run on,
  // unseen.
  using OnFault = std::function<void(const Fault& fault, bool has_mappings)>;

  // Replaces whatever is at `root`, a canonical path, with the disk's files.
  DirectoryDoor(Disk& disk, std::filesystem::path root, OnFault on_fault);
  DirectoryDoor(const DirectoryDoor&) = delete;
  DirectoryDoor& operator=(const DirectoryDoor&) = delete;
  ~DirectoryDoor();

  // Serves one waiting call.
  void serve(int listener);
  // True while an error fails some calls. One that has passed is healed.
  [[nodiscard]] bool is_failing() const;

  // Restarts the disk, and puts what survived in place of the files. The program must be gone, or
  // have closed them. Returns what was lost, in words that complete "The event ...".
  std::vector<std::string> restart();

  // Follows the program no further, so that the disk stays as it is now.
  void detach();
  // Throws HarnessError if something has gone round the disk.
  void audit() const;

 private:
  class Life;

  std::shared_ptr<Volume> volume_;
  std::filesystem::path root_;
  OnFault on_fault_;
  std::shared_ptr<Life> life_;
};

}  // namespace reclaimsim::disk
