#include "sim/cli/help.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "reclaimsim/native.h"
#include "sim/trace/grammar.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

// Names of options and of commands.
std::set<std::string> useless_for(std::span<const Subject> subjects) {
  std::set<std::string> useless;
  const auto need = [&](std::initializer_list<const char*> names, const auto& has_use) {
    if (std::ranges::none_of(subjects, has_use)) useless.insert(names.begin(), names.end());
  };
  if (subjects.size() < 2) useless.insert("--subject");
  need({"--against"}, [](const Subject& each) { return each.against != nullptr; });
  need({"--bug", "bugs"}, [](const Subject& each) { return !each.bugs.empty(); });
  need({"--focus"}, [](const Subject& each) { return !each.focuses.empty(); });
  need({"--scope"}, [](const Subject& each) { return !each.scopes.empty(); });
  need({"--set"}, [](const Subject& each) { return !each.settings.empty(); });
  need({"--store"}, [](const Subject& each) { return declared_setting(each, "store") != nullptr; });
  need({"--require-probes"},
       [](const Subject& each) { return !each.probes.empty() || !each.focuses.empty(); });
  need({"--preemptions", "--timers"}, may_have_threads);
  need({"--confirm"}, [](const Subject& each) {
    return std::ranges::any_of(each.scopes,
                               [](const Scope& scope) { return !scope.confirm_with.empty(); });
  });
  need({"--options-file"}, reads_options);
  need({"export"}, [](const Subject& each) { return each.native && each.native->write_program; });
  return useless;
}

}  // namespace

void hide_what_does_not_apply(std::span<const Subject> subjects, std::vector<Command>& commands) {
  const std::set<std::string> useless = useless_for(subjects);
  for (Command& command : commands) {
    command.listed = !useless.contains(command.name);
    for (Option& option : command.options) {
      if (!useless.contains(option.name)) continue;
      option.help.clear();
      std::erase_if(command.examples, [&](const std::string& example) {
        return example.find(option.name + " ") != std::string::npos;
      });
    }
  }
}

std::string subject_list(std::span<const Subject> subjects) {
  std::string text = subjects.size() > 1 ? "Subjects (the first is the default):\n" : "Subject:\n";
  for (const Subject& subject : subjects) {
    text += subject.summary.empty() ? fmt::format("  {}\n", subject.name)
                                    : fmt::format("  {:18} {}\n", subject.name, subject.summary);
  }
  return text + "\n";
}

}  // namespace reclaimsim
