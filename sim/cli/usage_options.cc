#include "sim/cli/usage_options.h"

#include <fmt/core.h>

#include "sim/cli/files.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

Trigger read_left_out(const Subject& subject, const std::string& text) {
  try {
    Trigger trigger = read_trigger(subject, text);
    if (!trigger.settings.empty()) throw InputError("it takes an event; --set fixes a setting");
    return trigger;
  } catch (const InputError& error) {
    throw InputError(fmt::format("--without {}: {}", cited(text), error.what()));
  }
}

Configuration read_options_file(const Invocation& invocation, const Subject& subject) {
  constexpr std::size_t kMostBytes = 16 << 20;
  if (!reads_options(subject)) {
    throw InputError(fmt::format("--options-file: the subject {} has none", subject.name));
  }
  const std::string path = *invocation.value("--options-file");
  const std::string name = printable(path);
  const std::string bytes = read_file(path);
  if (bytes.size() > kMostBytes) throw InputError(name + ": over the limit of 16 MiB");
  try {
    return subject.native->read_options(decode_text(bytes, name), name,
                                        invocation.settings(subject));
  } catch (const InputError& error) {
    throw InputError(printable(error.what()));
  }
}

}  // namespace

Usage read_usage(const Invocation& invocation, const Subject& subject) {
  Usage usage;
  if (invocation.has("--options-file")) {
    usage.configuration = read_options_file(invocation, subject);
  }
  for (const std::string& text : invocation.values("--without")) {
    usage.without.push_back(read_left_out(subject, text));
  }
  for (const std::string& text : usage.configuration.never_drawn) {
    usage.never_drawn.push_back(read_trigger(subject, text));
  }
  return usage;
}

void report_usage(const Invocation& invocation, const Usage& usage, Report& report) {
  if (invocation.has("--without")) {
    report.options["without"] = shell_command(invocation.values("--without"));
  }
  if (!invocation.has("--options-file")) return;
  // Shards may have the file under other paths, and must agree on what it says.
  Hasher hasher;
  for (const Values& variant : usage.configuration.variants) {
    hasher.add(print_trace({.subject = {}, .settings = variant}));
  }
  report.options["options-file"] = to_hex(hasher.finish());
  for (const std::string& remark : usage.configuration.remarks) {
    add_unchecked(report.unchecked, {{{"options-file", remark}}});
  }
}

}  // namespace reclaimsim
