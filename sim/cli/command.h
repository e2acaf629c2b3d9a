// A command is a description of its options and a function. To add one, write its file, declare it
// below, and list it in main.cc.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace reclaimsim {

struct Invocation;
struct Subject;

constexpr int kExitHeld = 0;
constexpr int kExitFailed = 1;
constexpr int kExitBadInput = 2;
constexpr int kExitHarnessFailed = 3;

struct Option {
  std::string name;   // "--seed"; or "FILE" for a positional argument, which is required
  std::string value;  // what the help calls its value; empty for a flag
  std::string help;   // empty for a flag that the help does not show
  bool repeats = false;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;  // main.cc adds --json
  std::vector<std::string> examples;
  int (*run)(const Invocation&);
  std::string details = {};  // in the help, before the examples
};

// Options that several commands have.
Option junit_option();
Option out_option();
Option hang_option();
Option trace_bug_option();
Option trace_set_option();
Option require_probes_option();
Option shrink_time_option();
Option known_option();
Option against_option();

Command run_seeds_command();
Command replay_command();
Command shrink_command();
Command explore_command(std::span<const Subject> subjects);
Command merge_command();
Command bugs_command();
Command subjects_command();

}  // namespace reclaimsim
