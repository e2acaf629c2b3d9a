// From the words of a command line to a command and its options. Only parser.cc sees the library
// that does this, which is slow to compile.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "sim/cli/command.h"

namespace reclaimsim {

struct CommandLine {
  const Command* command = nullptr;
  std::map<std::string, std::vector<std::string>, std::less<>> given = {};
  // With no command: the help or the version, and whether the user asked for it.
  std::string text = {};
  bool asked = false;
};

// `details` go into the program's help. Throws InputError.
CommandLine parse_command_line(std::span<const Command> commands, const std::string& name,
                               const std::string& version, const std::string& details,
                               std::vector<std::string> arguments);

}  // namespace reclaimsim
