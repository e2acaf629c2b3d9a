// A small process between the harness and an adapter. Workers are killed without warning, and an
// adapter may be a script with children of its own; the keeper outlives both, ends all that the
// adapter started, and removes its temporary directory.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <string>

namespace reclaimsim {

// The keeper's ends of its pipes.
struct KeeperEnds {
  int input;  // these three become the adapter's standard streams
  int output;
  int log;
  int lifeline;  // closes when the harness is done with the adapter, or is gone
  int ending;    // receives how the adapter ended, in words
  int presence;  // stays open until all is cleaned up
  int courier;   // if not -1, the adapter's file calls are trapped, and this takes their listener
};

// On this signal the keeper kills the adapter at once.
constexpr int kKillAdapterSignal = SIGUSR1;

pid_t start_keeper(const std::string& program, const KeeperEnds& ends);

// Starts a process that removes `directory` once `lifeline` has closed.
pid_t start_janitor(const std::string& directory, int lifeline, int presence);

}  // namespace reclaimsim
