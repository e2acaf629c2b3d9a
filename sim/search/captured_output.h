// What a child process prints, kept in memory to explain its death.
#pragma once

#include <string>
#include <vector>

namespace reclaimsim {

class CapturedOutput {
 public:
  CapturedOutput();
  CapturedOutput(const CapturedOutput&) = delete;
  CapturedOutput& operator=(const CapturedOutput&) = delete;
  ~CapturedOutput();

  // For the child to write to.
  [[nodiscard]] int descriptor() const { return descriptor_; }

  void clear() const;
  // Those of the last 128 KiB that are not empty.
  [[nodiscard]] std::vector<std::string> last_lines() const;

 private:
  int descriptor_;
};

// Such as "exited with status 1", from what waitpid() gave.
std::string ending_words(int wait_status);

}  // namespace reclaimsim
