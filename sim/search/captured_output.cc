#include "sim/search/captured_output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <sstream>
#include <system_error>

namespace reclaimsim {

CapturedOutput::CapturedOutput() : descriptor_(memfd_create("child-output", MFD_CLOEXEC)) {
  if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
  fcntl(descriptor_, F_SETFL, O_APPEND);
}

CapturedOutput::~CapturedOutput() { close(descriptor_); }

void CapturedOutput::clear() const {
  if (lseek(descriptor_, 0, SEEK_END) > 0 && ftruncate(descriptor_, 0) != 0) {
    throw std::system_error(errno, std::generic_category(), "ftruncate");
  }
}

std::vector<std::string> CapturedOutput::last_lines() const {
  constexpr off_t kTailBytes = 131072;
  const off_t size = lseek(descriptor_, 0, SEEK_END);
  std::string tail(kTailBytes, '\0');
  const ssize_t count =
      pread(descriptor_, tail.data(), tail.size(), std::max<off_t>(0, size - kTailBytes));
  tail.resize(std::max<ssize_t>(0, count));
  std::vector<std::string> lines;
  std::istringstream stream(tail);
  for (std::string line; std::getline(stream, line);) {
    if (!line.empty()) lines.push_back(line);
  }
  return lines;
}

std::string ending_words(int wait_status) {
  if (WIFEXITED(wait_status)) return fmt::format("exited with status {}", WEXITSTATUS(wait_status));
  const int signal = WTERMSIG(wait_status);
  return fmt::format("died of signal {} ({})", signal, strsignal(signal));
}

}  // namespace reclaimsim
