// From a command line to a command's function, and from its exceptions to an exit status.
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <new>
#include <sstream>

#include "reclaimsim/run.h"
#include "sim/adapter/client.h"
#include "sim/cli/help.h"
#include "sim/cli/outputs.h"
#include "sim/cli/parser.h"
#include "sim/search/waiting.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

struct Stream {
  std::ostream& stream;
  bool terminal = false;
};

std::vector<Command> all_commands(std::span<const Subject> subjects) {
  std::vector<Command> commands = {run_seeds_command(),       replay_command(), shrink_command(),
                                   explore_command(subjects), merge_command(),  findings_command(),
                                   export_command(),          bugs_command(),   subjects_command()};
  for (Command& command : commands) {
    if (command.name == "run") command.details = subject_list(subjects);
    if (!command.writes_json) continue;
    command.options.push_back({"--json", "FILE", "Write the result as JSON; - is standard output"});
  }
  hide_what_does_not_apply(subjects, commands);
  return commands;
}

// A closed pipe or a file too large is then one failed write, and the other outputs still come.
class SurviveFailedWrites {
 public:
  SurviveFailedWrites() = default;
  SurviveFailedWrites(const SurviveFailedWrites&) = delete;
  SurviveFailedWrites& operator=(const SurviveFailedWrites&) = delete;
  ~SurviveFailedWrites() {
    std::signal(SIGPIPE, on_closed_pipe_);
    std::signal(SIGXFSZ, on_large_file_);
  }

 private:
  sighandler_t on_closed_pipe_ = std::signal(SIGPIPE, SIG_IGN);
  sighandler_t on_large_file_ = std::signal(SIGXFSZ, SIG_IGN);
};

bool wants_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  return refusal == nullptr || *refusal == '\0';
}

int run_watched(const Command& command, const Invocation& invocation) {
  const WhileWaiting alive([&] {
    invocation.progress->tick();
    // By now the input is accepted, and the command may be killed before it has any report.
    if (invocation.progress->elapsed() > Seconds(1)) remove_old_reports(invocation);
  });
  return command.run(invocation);
}

int run_against(const Command& command, Invocation invocation) {
  std::vector<Subject> subjects = {subject_against(*invocation.value("--against"),
                                                   invocation.subjects, invocation.hang_limit())};
  const std::string name = subjects[0].name;
  if (invocation.has("--subject") && invocation.subject().name != name) {
    throw InputError(fmt::format("--subject is {}, but the adapter is one for {}",
                                 invocation.subject().name, name));
  }
  for (const Subject& subject : invocation.subjects) {
    if (subject.name != name) subjects.push_back(subject);
  }
  invocation.replaced = &find_subject(invocation.subjects, name);
  invocation.subjects = subjects;
  return run_watched(command, invocation);
}

int harness_failed(const Invocation& invocation, const CommandLine& line,
                   const std::string& cause) {
  invocation.complain("the harness failed: " + cause);
  if (line.command != nullptr) {
    Report report{.command = line.command->name, .errors = {cause}};
    write_reports(invocation, report);
  }
  return kExitHarnessFailed;
}

int run_program(std::span<const Subject> subjects, const std::string& program,
                const std::vector<std::string>& arguments, Stream out, Stream err) {
  const SurviveFailedWrites surviving;
  const std::vector<Command> commands = all_commands(subjects);
  Progress progress(err.stream, err.terminal);
  Invocation invocation{.subjects = subjects,
                        .program = program,
                        .data = &out.stream,
                        .complaints = &err.stream,
                        .progress = &progress};
  CommandLine line;
  try {
    line =
        parse_command_line(commands, std::filesystem::path(program).filename(),
                           "reclaimsim " + this_build().words(), subject_list(subjects), arguments);
    if (line.command == nullptr) {
      (line.asked ? out : err).stream << line.text;
      return line.asked ? kExitHeld : kExitBadInput;
    }
    invocation.command = line.command->name;
    invocation.given = line.given;
    check_outputs(invocation);
    const bool data_only = invocation.value("--json") == "-" ||
                           invocation.value("--junit") == "-" || invocation.value("--html") == "-";
    const Stream& text = data_only ? err : out;
    invocation.text = &text.stream;
    invocation.style.colour = text.terminal && wants_colour();
    return invocation.has("--against") ? run_against(*line.command, invocation)
                                       : run_watched(*line.command, invocation);
  } catch (const InputError& error) {
    invocation.complain(error.what());
    return kExitBadInput;
  } catch (const std::bad_alloc&) {
    return harness_failed(invocation, line, "out of memory");
  } catch (const std::exception& error) {
    return harness_failed(invocation, line, error.what());
  }
}

bool is_terminal(int descriptor) {
  const char* type = std::getenv("TERM");
  return isatty(descriptor) != 0 && (type == nullptr || std::string_view(type) != "dumb");
}

}  // namespace

int run_main(std::span<const Subject> subjects, int argc, const char* const* argv) {
  return run_program(
      subjects, argc > 0 ? argv[0] : "reclaimsim", {argv + std::min(argc, 1), argv + argc},
      {std::cout, is_terminal(STDOUT_FILENO)}, {std::cerr, is_terminal(STDERR_FILENO)});
}

Verdict run_command(std::span<const Subject> subjects, const std::vector<std::string>& arguments) {
  std::ostringstream output;
  const int status = run_program(subjects, "reclaimsim", arguments, {output}, {output});
  return {.exit_status = status, .output = output.str()};
}

}  // namespace reclaimsim
