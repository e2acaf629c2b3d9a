#include <fmt/core.h>

#include <charconv>

#include "sim/report/json.h"
#include "sim/report/json_value.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::uint64_t count_in(const Json& json) {
  if (!json.is_number_unsigned()) throw InputError(cited(json.dump()) + " is not a count");
  return json.get<std::uint64_t>();
}

Finding read_finding(const Json& json) {
  Finding finding;
  finding.seed = count_in(json.at("seed"));
  json.at("property").get_to(finding.failure.property);
  json.at("message").get_to(finding.failure.message);
  json.at("story").get_to(finding.failure.story);
  json.at("trace").get_to(finding.trace_path);
  json.at("trace_text").get_to(finding.trace_text);
  json.at("command").get_to(finding.command);
  json.at("full_trace").get_to(finding.full_trace_path);
  json.at("picture").get_to(finding.picture_path);
  json.at("seed_command").get_to(finding.seed_command);
  json.at("kind").get_to(finding.kind);
  json.at("seeds").get_to(finding.seeds);
  json.at("shrink_seconds").get_to(finding.shrink_seconds);
  json.at("seconds_to_find").get_to(finding.seconds_to_find);
  finding.events = count_in(json.at("events"));
  finding.full_events = count_in(json.at("full_events"));
  finding.shrink_replays = count_in(json.at("shrink_replays"));
  finding.count = count_in(json.at("count"));
  finding.seeds_to_find = count_in(json.at("seeds_to_find"));
  finding.events_to_find = count_in(json.at("events_to_find"));
  finding.minimal = json.value("minimal", true);
  finding.remark = json.value("remark", "");
  finding.tries = count_in(json.value("tries", Json(0U)));
  finding.came_back = count_in(json.value("came_back", Json(0U)));
  finding.cause = json.value("cause", "");
  finding.compared = count_in(json.value("compared", Json(1U)));
  return finding;
}

KnownCount read_known(const Json& json) {
  return {.path = json.at("finding").get<std::string>(),
          .fails = json.at("fails").get<bool>(),
          .remark = json.value("remark", ""),
          .count = count_in(json.at("count")),
          .seeds = json.at("seeds").get<std::vector<std::uint64_t>>(),
          .status = json.value("status", ""),
          .digest = json.value("digest", "")};
}

HitTable read_table(const Json& json) {
  HitTable table;
  for (const auto& row : json.items()) {
    table.rows.push_back(row.key());
    if (table.rows.size() == 1) {
      for (const auto& cell : row.value().items()) table.columns.push_back(cell.key());
    }
    for (const std::string& column : table.columns) {
      table.cells.push_back(count_in(row.value().at(column)));
    }
  }
  return table;
}

Hash read_digest(const std::string& hex) {
  Hash hash;
  const char* text = hex.data();
  if (hex.size() != 32 || std::from_chars(text, text + 16, hash.high, 16).ptr != text + 16 ||
      std::from_chars(text + 16, text + 32, hash.low, 16).ptr != text + 32) {
    throw InputError(cited(hex) + " is not a digest");
  }
  return hash;
}

Report read_report(const Json& json) {
  Report report{.command = json.at("command").get<std::string>()};
  if (report.command == "merge") return report;
  if (report.command != "run") throw InputError("it was written by " + cited(report.command));
  // Members that are read with a default are absent from the reports of earlier releases.
  report.build = {.version = json.at("version").get<std::string>(),
                  .commit = json.value("commit", ""),
                  .modified = json.value("modified", false),
                  .program = json.value("program", "")};
  report.system = json.value("system", "");
  json.at("subject").get_to(report.subject);
  for (const auto& option : json.at("options").items()) {
    option.value().get_to(report.options[option.key()]);
  }
  if (json.contains("shard")) {
    report.shard = {count_in(json.at("shard").at("index")), count_in(json.at("shard").at("count"))};
    if (report.shard->index >= report.shard->count) throw InputError("there is no such shard");
  }
  json.at("partial").get_to(report.partial);
  report.seeds = count_in(json.at("seeds"));
  report.events = count_in(json.at("events"));
  report.reruns = count_in(json.at("reruns"));
  json.at("seconds").get_to(report.seconds);
  json.at("search_seconds").get_to(report.search_seconds);
  json.at("shrink_seconds").get_to(report.shrink_seconds);
  report.digest = read_digest(json.at("digest").get<std::string>());
  for (const auto& word : json.at("counts").items()) {
    report.counts[word.key()] = count_in(word.value());
  }
  for (const auto& probe : json.at("probes").items()) {
    report.probes[probe.key()] = count_in(probe.value());
  }
  if (json.contains("table")) report.table = read_table(json.at("table"));
  for (const Json& finding : json.at("failures")) report.findings.push_back(read_finding(finding));
  for (const Json& known : json.value("known", Json::array()))
    report.known.push_back(read_known(known));
  for (const Json& each : json.value("unchecked", Json::array())) {
    report.unchecked.push_back(
        {each.at("property").get<std::string>(), each.at("reason").get<std::string>()});
  }
  json.at("errors").get_to(report.errors);
  return report;
}

}  // namespace

Report parse_report(std::string_view text, std::string_view file_name) {
  const std::string decoded = decode_text(text, file_name);
  const auto refusal = [&](std::string_view cause) {
    // The library starts its messages with a code in brackets.
    if (cause.starts_with("[json")) cause.remove_prefix(cause.find("] ") + 2);
    return InputError(fmt::format("{}: not a report of `run --json`: {}", printable(file_name),
                                  printable(cause.substr(0, 200))));
  };
  const auto refuse_depth = [](int depth, Json::parse_event_t, Json&) {
    if (depth > 16) throw InputError("it is nested too deeply");
    return true;
  };
  try {
    return read_report(Json::parse(decoded, refuse_depth));
  } catch (const Json::exception& error) {
    throw refusal(error.what());
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

}  // namespace reclaimsim
