#include "sim/disk/mount/session.h"

#include <pthread.h>

#include <mutex>

namespace reclaimsim::disk {
namespace {

constinit std::mutex session_mutex;
constinit thread_local int session_depth = 0;

void begin_session() {
  const threads::Unscheduled unscheduled;
  if (session_depth++ == 0) session_mutex.lock();
}

void end_session() {
  const threads::Unscheduled unscheduled;
  if (--session_depth == 0) session_mutex.unlock();
}

}  // namespace

constinit thread_local int real_files_depth = 0;

RealFiles::RealFiles() { ++real_files_depth; }
RealFiles::~RealFiles() { --real_files_depth; }

Session::Session() { begin_session(); }
Session::~Session() { end_session(); }

void guard_sessions_against_fork() { pthread_atfork(begin_session, end_session, end_session); }

}  // namespace reclaimsim::disk
