// A thin wrapper of the real file system, which fails or holds a thread up when told to, and
// remembers syncs.
#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "findings/rocksdb/programs/scene.h"

namespace programs {

enum class Call { append, sync, directory_sync, link, list };

class Watched {
 public:
  // Such calls find the disk full if their path holds `part`.
  void fail(Call call, const std::string& part);
  // The same, with an error after which RocksDB tries again by itself.
  void fail_for_now(Call call, const std::string& part);
  void heal();
  // The next such call first runs `meanwhile`, on its own thread.
  void hold(Call call, const std::string& part, std::function<void()> meanwhile);
  bool was_synced(const std::string& path);

  // The wrapper tells of each call before it makes it.
  IOStatus admit(Call call, const std::string& path);

 private:
  std::mutex mutex_;
  std::optional<std::pair<Call, std::string>> failing_;
  std::optional<std::pair<Call, std::string>> holding_;
  bool may_pass_ = false;
  std::function<void()> meanwhile_;
  std::set<std::string> synced_;
};

// Puts the wrapper into `options`, and leaves Resume() to the program.
Watched& watched(Options& options);

void must_fail(const Status& status);

}  // namespace programs
