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
  std::string name;   // "--seed"; or "FILE" for a positional argument
  std::string value;  // what the help calls its value; empty for a flag
  std::string help;   // empty for an option that the help does not show
  bool repeats = false;
  bool optional = false;  // of a positional argument
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;  // main.cc adds --json
  std::vector<std::string> examples;
  int (*run)(const Invocation&);
  std::string details = {};  // in the help, before the examples
  bool writes_json = true;
  bool listed = true;  // in the help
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
Option options_file_option();

Command run_seeds_command();
Command replay_command();
Command shrink_command();
Command explore_command(std::span<const Subject> subjects);
Command merge_command();
Command findings_command();
Command export_command();
Command bugs_command();
Command subjects_command();

}  // namespace reclaimsim
