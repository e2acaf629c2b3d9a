// A system call in which another process's thread waits for us, and what /proc tells of that
// thread.
#pragma once

#include <linux/seccomp.h>
#include <sys/stat.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/core/descriptor.h"

namespace reclaimsim::disk {

class TrappedCall {
 public:
  struct OpenFile {
    off_t position = 0;
    int flags = 0;
  };
  struct Mapping {
    ino_t inode = 0;
    std::string path;
  };

  // Nothing if the thread has given the call up.
  static std::optional<TrappedCall> receive(int listener);

  [[nodiscard]] const seccomp_data& data() const { return notice_.data; }
  [[nodiscard]] pid_t thread() const { return static_cast<pid_t>(notice_.pid); }
  [[nodiscard]] std::uint64_t operator[](std::size_t index) const { return data().args[index]; }
  [[nodiscard]] int integer(std::size_t index) const { return static_cast<int>((*this)[index]); }

  // These give nothing for a bad address or descriptor, or if the thread has died. They throw
  // HarnessError if the system forbids the look.
  [[nodiscard]] std::optional<std::string> bytes_at(std::uint64_t address, std::size_t size) const;
  // As a path that leads to the same place from this process.
  [[nodiscard]] std::optional<std::string> path_at(int directory, std::uint64_t address) const;
  [[nodiscard]] std::optional<struct stat> status_of(int descriptor) const;
  [[nodiscard]] std::optional<OpenFile> open_file(int descriptor) const;
  [[nodiscard]] std::vector<Mapping> shared_mappings(std::uint64_t start, std::uint64_t end) const;

  // One of these ends the call. A result below zero is an errno value.
  void let_through() const;
  void answer(long result) const;
  void answer_with(const Descriptor& file, bool closes_on_exec) const;

 private:
  explicit TrappedCall(int listener) : listener_(listener) {}

  [[nodiscard]] std::string in_proc(const std::string& entry) const;
  [[nodiscard]] Descriptor open_in_proc(const std::string& entry) const;
  [[nodiscard]] std::string text_in_proc(const std::string& entry) const;
  [[nodiscard]] std::string some_bytes_at(std::uint64_t address, std::size_t size) const;
  void throw_if_forbidden() const;

  int listener_;
  seccomp_notif notice_ = {};
};

}  // namespace reclaimsim::disk
