// A forked child that answers requests, one at a time. What it prints is kept in memory, to explain
// its death. Fork before any database is open: the child has none of the parent's threads.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/search/captured_output.h"

namespace reclaimsim {

class Process {
 public:
  explicit Process(const std::function<std::string(std::string_view request)>& serve);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] pid_t id() const { return id_; }

  // Readable once receive() has something to say.
  [[nodiscard]] int descriptor() const { return socket_; }

  void send(std::string_view request) const;

  // Nothing if the child has died.
  [[nodiscard]] std::optional<std::string> receive() const;

  // Ends the child if it is alive, and says how it ended.
  std::string end();

  // Makes it abort where it is, and gives it a moment to.
  void abort() const;

  // The last lines that it printed since the last request.
  [[nodiscard]] std::vector<std::string> last_output() const { return output_.last_lines(); }

 private:
  pid_t id_ = 0;
  int socket_ = -1;
  CapturedOutput output_;
};

}  // namespace reclaimsim
