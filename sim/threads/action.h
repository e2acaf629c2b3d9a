// What a thread is about to do at a place where threads may switch, or has just done.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace reclaimsim::threads {

enum class Action {
  lock,
  unlock,  // has just done
  wait,
  wake,  // is about to run for the first time, or after a wait or a pause
  notify,
  sleep,
  spawn,  // has just done
  join,
  call,  // into RocksDB
  sync_point,
  open,  // and the rest are on files
  read,
  write,
  sync,
  rename,
  remove,
  link,
  mkdir,
  stat,  // or any other look at a name, or at a directory's names
};

// In the order of Action. They are part of the trace format.
constexpr std::array<std::string_view, 19> kActionWords = {
    "lock", "unlock", "wait",  "wake", "notify", "sleep",  "spawn", "join",  "call", "sync-point",
    "open", "read",   "write", "sync", "rename", "remove", "link",  "mkdir", "stat"};

constexpr std::string_view word_of(Action action) {
  return kActionWords.at(static_cast<std::size_t>(action));
}

}  // namespace reclaimsim::threads
