// Which events a target can be given.
#include <fmt/core.h>

#include <algorithm>

#include "properties/om/events/operation.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

std::string lacking_service(const Abilities& abilities, const Event& event) {
  const auto service = abilities.services.find(service_named(event.arguments[0]).value());
  if (service == abilities.services.end()) return "it has no service " + event.arguments[0];
  const std::vector<std::string>& steps = service->second;
  const std::string_view last = event.option("until");
  if (last.empty() || std::ranges::find(steps, last) != steps.end()) return {};
  std::string listed;
  for (const std::string& step : steps) listed += (listed.empty() ? "; it has " : ", ") + step;
  return fmt::format("{} has no step {} to stop at{}", event.arguments[0], last, listed);
}

std::string lacking_feature(const Abilities& abilities, const Event& event) {
  const auto has = [&](std::string_view option) { return event.options.contains(option); };
  std::string_view needed;
  if (event.option("layout") == "fso") needed = "fso";
  const bool lists = event.word == "list" || event.word == "mpu-parts" || event.word == "mpu-list";
  if (lists && (has("prefix") || has("after") || has("max"))) needed = "paging";
  const bool bounds_uploads = event.word == "mpu-list" && (has("prefix") || has("after"));
  if (lists && (has("delimiter") || event.option("max") == "0" || bounds_uploads))
    needed = "s3-listing";
  if (has("cursor") && !abilities.offers("next-page")) needed = "next-page";
  if (event.word == "crash" && !event.arguments.empty()) needed = "fault";
  if (event.word == "crash" || event.word == "fault") {
    for (const std::string_view kind : {event.arguments.empty() ? "kill" : event.argument(0),
                                        std::string_view(has("reorder") ? "reorder" : "")}) {
      if (abilities.barred_faults.contains(kind))
        return fmt::format("it does not offer `{}`", kind);
    }
  }
  if (!abilities.offers(event.word)) needed = event.word;
  if (needed.empty() || abilities.offers(needed)) return {};
  return fmt::format("it does not offer `{}`", needed);
}

// Writers, uploads, readers and cursors are named only in the trace.
std::string unfit_name(const Abilities& abilities, const Event& event) {
  if (abilities.can("byte-names")) return {};
  const auto refusal = [](std::string_view name) {
    return "it does not take the name " + shown(name);
  };
  const std::vector<Field>& fields = operations().of(event.word).spec.arguments;
  for (std::size_t at = 0; at < event.arguments.size(); ++at) {
    const Field& field = fields[std::min(at, fields.size() - 1)];
    const std::string& text = event.arguments[at];
    if (field.kind == Field::Kind::path) {
      const Path path(text);
      if (!abilities.takes_name(path.bucket) || !abilities.takes_key(path.key))
        return refusal(text);
    } else if (field.kind == Field::Kind::name && field.name != "W" && field.name != "U" &&
               field.name != "R" && field.name != "C") {
      if (!(field.name == "KEY" ? abilities.takes_key(text) : abilities.takes_name(text)))
        return refusal(text);
    }
  }
  if (const std::string_view in = event.option("in"); !in.empty() && !abilities.takes_name(in))
    return refusal(in);
  if (event.word != "list" && event.word != "mpu-list") return {};
  for (const char* bound : {"prefix", "after"}) {
    // A bound may end anywhere in a key.
    const std::string_view text = event.option(bound);
    if (!text.empty() && !abilities.takes_key(std::string(text) + (text.ends_with('/') ? "k" : "")))
      return refusal(text);
  }
  const std::string_view delimiter = event.option("delimiter");
  if (!delimiter.empty() && !abilities.takes_key("k" + std::string(delimiter) + "k"))
    return refusal(delimiter);
  return {};
}

}  // namespace

std::string why_impossible(const Abilities& abilities, const Event& event) {
  if (event.word == "settle") return {};
  if (event.word == "step" || event.word == "pass") return lacking_service(abilities, event);
  std::string cause = lacking_feature(abilities, event);
  return cause.empty() ? unfit_name(abilities, event) : cause;
}

}  // namespace reclaimsim::om
