// One run of an adapter's program: a line goes in, and a line comes out.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/adapter/adapter_disk.h"
#include "sim/core/descriptor.h"
#include "sim/search/captured_output.h"
#include "sim/search/watchdog.h"

namespace reclaimsim {

class AdapterProcess {
 public:
  struct Answer {
    enum class End { answered, died, hung, garbled };
    End end = End::answered;
    std::string text;  // the line, or else what happened; then it takes no more requests
  };

  // `presence` is held open until nothing of this process is left. With a disk, its file calls are
  // served while it is asked something, and wait at other times.
  AdapterProcess(const std::string& program, const Descriptor& presence, AdapterDisk* disk);
  AdapterProcess(const AdapterProcess&) = delete;
  AdapterProcess& operator=(const AdapterProcess&) = delete;
  ~AdapterProcess();

  Answer ask(std::string request, Seconds hang_limit);

  // Ends its input, and returns a line of JSON that it still writes, or nothing.
  std::string surplus_line(Seconds hang_limit);

  // Returns once it and all its children are gone.
  void kill();
  [[nodiscard]] bool was_killed() const { return was_killed_; }

  [[nodiscard]] const CapturedOutput& log() const { return log_; }

 private:
  // The text of an answer is all that has come, with at least one whole line.
  Answer await_line(std::string_view unsent, Seconds hang_limit);
  [[nodiscard]] std::string unasked_output();
  void send_some(std::string_view& unsent);
  void receive_some(std::string& received);
  [[nodiscard]] std::string ending() const;
  void await_keeper() const;

  AdapterDisk* disk_;
  Descriptor file_calls_;
  CapturedOutput log_;
  Descriptor requests_;
  Descriptor answers_;
  Descriptor lifeline_;
  Descriptor ending_;
  pid_t keeper_ = 0;
  bool was_asked_ = false;
  bool was_killed_ = false;
};

}  // namespace reclaimsim
