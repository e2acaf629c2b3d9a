// One run of an adapter's program: a line goes in, and a line comes out.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/adapter/descriptor.h"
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

  // `presence` is held open until nothing of this process is left.
  AdapterProcess(const std::string& program, const Descriptor& presence);
  AdapterProcess(const AdapterProcess&) = delete;
  AdapterProcess& operator=(const AdapterProcess&) = delete;
  ~AdapterProcess();

  Answer ask(std::string request, Seconds hang_limit);

  [[nodiscard]] const CapturedOutput& log() const { return log_; }

 private:
  void send_some(std::string_view& unsent);
  void receive_some(std::string& received);
  [[nodiscard]] std::string ending() const;

  CapturedOutput log_;
  Descriptor requests_;
  Descriptor answers_;
  Descriptor lifeline_;
  Descriptor ending_;
  pid_t keeper_ = 0;
};

}  // namespace reclaimsim
