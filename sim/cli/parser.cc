#include "sim/cli/parser.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <sstream>

#include "reclaimsim/trace.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

bool is_positional(const Option& option) { return !option.name.starts_with("-"); }

void declare(CLI::App& app, const Command& command, const std::string& name) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary);
  if (!command.listed) parser->group("");
  for (const Option& option : command.options) {
    if (option.value.empty() && !is_positional(option)) {
      CLI::Option* flag = parser->add_flag(option.name)->description(option.help);
      flag->disable_flag_override()->group(option.help.empty() ? "" : flag->get_group());
      continue;
    }
    CLI::Option* added = parser->add_option(option.name)->description(option.help);
    added->type_name(option.value)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (option.help.empty()) added->group("");
    if (is_positional(option) && option.repeats) added->expected(1, -1)->allow_extra_args();
  }
  std::string examples = "Examples:";
  for (const std::string& example : command.examples) {
    examples += fmt::format("\n  {} {}", name, example);
  }
  parser->footer(command.details + examples);
}

void refuse_extras(const std::vector<std::string>& extras, std::string_view what,
                   const std::vector<std::string>& valid) {
  for (const std::string& extra : extras) {
    if (extra == "--") continue;
    if (what == "option" && !extra.starts_with('-')) {
      throw InputError("unexpected argument " + cited(extra));
    }
    throw InputError(unknown_word(what, extra.substr(0, extra.find('=')), valid));
  }
}

void read_options(const CLI::App& parser, const Command& command, CommandLine& line) {
  std::vector<std::string> names = {"--help"};
  for (const Option& option : command.options) {
    if (!is_positional(option)) names.push_back(option.name);
  }
  for (const Option& option : command.options) {
    for (const std::string& value : parser.get_option(option.name)->results()) {
      // The parser takes the next word as the value, whatever it is.
      if (value.empty() || std::find(names.begin(), names.end(), value) != names.end()) {
        throw InputError(option.name + " needs a value");
      }
    }
  }
  refuse_extras(parser.remaining(), "option", names);
  for (const Option& option : command.options) {
    const std::vector<std::string>& values = parser.get_option(option.name)->results();
    if (values.empty() && is_positional(option) && !option.optional) {
      throw InputError(
          fmt::format("{} needs a {}, as in: {}", command.name, option.name, command.examples[0]));
    }
    if (values.size() > 1 && !option.repeats && !option.value.empty()) {
      throw InputError(option.name + " is given twice");
    }
    if (!values.empty()) line.given[option.name] = values;
  }
}

}  // namespace

CommandLine parse_command_line(std::span<const Command> commands, const std::string& name,
                               const std::string& version, const std::string& details,
                               std::vector<std::string> arguments) {
  CLI::App app("Deterministic simulation and model checking for storage code", name);
  app.allow_extras()->require_subcommand(0, 1);
  app.set_version_flag("--version", version);
  std::vector<std::string> names;
  for (const Command& command : commands) {
    declare(app, command, name);
    names.push_back(command.name);
  }
  app.footer(
      details +
      fmt::format(
          "A subject is what is tested, with its model. A seed makes one run of it, and a trace "
          "is\n"
          "such a run as a file. A run ends with `settle`, which lets background work finish and\n"
          "looks for leaks.\n\n"
          "Start with `{0} run`. `{0} COMMAND --help` has options and examples.\n"
          "Exit status: 0 all held, 1 a property failed, 2 bad usage or input, 3 the "
          "harness failed.",
          name));
  if (!arguments.empty() && arguments[0] == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  std::reverse(arguments.begin(), arguments.end());  // as the parser wants them
  try {
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    return {.text = text.str(), .asked = true};
  } catch (const CLI::ParseError& error) {
    if (const std::string_view cause = error.what(); cause.ends_with(" missing")) {
      throw InputError(fmt::format("{} needs a value", cause.substr(0, cause.find(':'))));
    }
    throw InputError(printable(error.what()));
  }
  for (const Command& command : commands) {
    const CLI::App& parser = *app.get_subcommand(command.name);
    if (!parser.parsed()) continue;
    CommandLine line{.command = &command};
    read_options(parser, command, line);
    for (const std::string& extra : app.remaining()) {
      throw InputError(fmt::format("unexpected {}; options go after the command", cited(extra)));
    }
    return line;
  }
  refuse_extras(app.remaining(), "command", names);
  return {.text = app.help()};
}

}  // namespace reclaimsim
