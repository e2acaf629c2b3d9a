// The one lock over all mounts and their descriptors.
#pragma once

#include "sim/disk/mount.h"
#include "sim/threads/switching.h"

namespace reclaimsim::disk {

// How many RealFiles this thread has. Not static: the C library promises the compiler that its
// functions leave a file's statics alone, which ours do not.
extern constinit thread_local int real_files_depth;

// Inside one, the file calls of this thread are real: the harness's own, and an allocator's. They
// nest. Take it before a volume's guard.
class Session {
 public:
  Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

 private:
  threads::Unscheduled unscheduled_;
  RealFiles real_files_;
};

// Keeps fork() from copying the lock while another thread holds it. Call it once.
void guard_sessions_against_fork();

}  // namespace reclaimsim::disk
