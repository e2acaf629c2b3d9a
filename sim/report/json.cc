#include "sim/report/json.h"

#include <cmath>

#include "sim/report/json_value.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// Paths are the only text that can still hold bytes which are not UTF-8.
std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

double rounded(double seconds) { return std::round(seconds * 1e4) / 1e4; }

Json lines_json(std::span<const std::string> lines) {
  Json json = Json::array();
  for (const std::string& line : lines) json.push_back(printable(line));
  return json;
}

Json known_json(const KnownCount& known) {
  Json json;
  json["finding"] = known.path;
  json["fails"] = known.fails;
  if (!known.status.empty()) json["status"] = known.status;
  if (!known.digest.empty()) json["digest"] = known.digest;
  if (!known.remark.empty()) json["remark"] = printable(known.remark);
  json["count"] = known.count;
  json["seeds"] = known.seeds;
  return json;
}

Json steps_json(std::span<const ReplayedStep> steps) {
  Json json = Json::array();
  for (const auto& [line, event, step] : steps) {
    Json& entry = json.emplace_back();
    entry["line"] = line;
    entry["event"] = event;
    entry["reply"] = printable(step.reply);
    entry["notes"] = lines_json(step.notes);
  }
  return json;
}

Json finding_json(const Finding& finding) {
  Json json;
  json["seed"] = finding.seed ? Json(*finding.seed) : Json();
  json["property"] = finding.failure.property;
  json["message"] = printable(finding.failure.message);
  json["trace"] = finding.trace_path;
  json["events"] = finding.events;
  json["story"] = lines_json(finding.failure.story);
  json["trace_text"] = finding.trace_text;
  json["command"] = finding.command;
  if (finding.full_trace_path.empty() && !finding.seed) return json;
  json["full_trace"] = finding.full_trace_path;
  json["picture"] = finding.picture_path;
  json["full_events"] = finding.full_events;
  json["shrink_seconds"] = rounded(finding.shrink_seconds);
  json["shrink_replays"] = finding.shrink_replays;
  json["minimal"] = finding.minimal;
  if (!finding.remark.empty()) json["remark"] = finding.remark;
  if (finding.tries > 0) {
    json["tries"] = finding.tries;
    json["came_back"] = finding.came_back;
  }
  if (!finding.seed) return json;
  json["seed_command"] = finding.seed_command;
  json["kind"] = printable(finding.kind);
  if (!finding.cause.empty()) {
    json["cause"] = printable(finding.cause);
    json["compared"] = finding.compared;
  }
  json["count"] = finding.count;
  json["seeds"] = finding.seeds;
  json["seeds_to_find"] = finding.seeds_to_find;
  json["events_to_find"] = finding.events_to_find;
  json["seconds_to_find"] = rounded(finding.seconds_to_find);
  return json;
}

void add_search(Json& json, const Report& report) {
  const SearchSummary& search = *report.search;
  for (const char* of_runs : {"seeds", "events", "reruns"}) json.erase(of_runs);
  json["complete"] = search.complete();
  json["stopped_by"] = search.complete() ? Json() : Json(search.stopped_by);
  json["states"] = search.states;
  json["transitions"] = report.events;
  json["depth"] = search.depth;
  json["settled"] = search.settled;
  json["confirmed"] = search.confirmed;
  json["bytes_per_state"] = rounded(search.bytes_per_state());
  json["cloned"] = search.cloned;
  if (!search.schedules) return;
  json["preemptions"] = search.schedules->preemptions;
  json["timers"] = search.schedules->timers;
}

Json table_json(const HitTable& table) {
  Json json;
  auto cell = table.cells.begin();
  for (const std::string& row : table.rows) {
    for (const std::string& column : table.columns) json[row][column] = *cell++;
  }
  return json;
}

}  // namespace

std::string report_json(const Report& report) {
  const auto object = [](const auto& map) {
    Json json = Json::object();
    for (const auto& [key, value] : map) json[key] = value;
    return json;
  };
  Json json;
  json["ok"] = report.ok();
  json["partial"] = report.partial;
  json["command"] = report.command;
  json["version"] = report.build.version;
  json["commit"] = report.build.commit;
  json["modified"] = report.build.modified;
  if (!report.build.program.empty()) json["program"] = report.build.program;
  json["subject"] = report.subject;
  if (!report.system.empty()) json["system"] = printable(report.system);
  json["options"] = object(report.options);
  if (report.shard) {
    json["shard"]["index"] = report.shard->index;
    json["shard"]["count"] = report.shard->count;
  }
  json["seeds"] = report.seeds;
  json["events"] = report.events;
  json["reruns"] = report.reruns;
  json["seconds"] = rounded(report.seconds);
  json["search_seconds"] = rounded(report.search_seconds);
  json["shrink_seconds"] = rounded(report.shrink_seconds);
  json["digest"] = to_hex(report.digest);
  if (report.search) add_search(json, report);
  json["counts"] = object(report.counts);
  json["probes"] = object(report.probes);
  if (!report.table.cells.empty()) json["table"] = table_json(report.table);
  for (const ReplayedTrace& trace : report.traces) {
    Json& entry = json["traces"].emplace_back();
    entry["trace"] = trace.path;
    entry["ok"] = !trace.finding;
    if (!trace.known.empty()) entry["known"] = trace.known;
    if (!trace.passes_for.empty()) entry["passes_for"] = trace.passes_for;
    entry["events"] = trace.events;
    entry["digest"] = to_hex(trace.digest);
  }
  if (report.steps) json["steps"] = steps_json(*report.steps);
  json["known"] = Json::array();
  for (const KnownCount& known : report.known) json["known"].push_back(known_json(known));
  json["unchecked"] = Json::array();
  for (const auto& [property, reason] : report.unchecked) {
    Json& entry = json["unchecked"].emplace_back();
    entry["property"] = printable(property);
    entry["reason"] = printable(reason);
  }
  json["failures"] = Json::array();
  for (const Finding& finding : report.findings) json["failures"].push_back(finding_json(finding));
  json["errors"] = Json::array();
  for (const std::string& error : report.errors) json["errors"].push_back(printable_lines(error));
  if (!report.unwritten.empty()) json["unwritten"] = lines_json(report.unwritten);
  return dump(json);
}

std::string bugs_json(std::span<const Subject> subjects) {
  Json json = Json::array();
  for (const Subject& subject : subjects) {
    for (const PlantedBug& bug : subject.bugs) {
      Json& entry = json.emplace_back();
      entry["name"] = bug.name;
      entry["subject"] = subject.name;
      entry["summary"] = bug.summary;
      entry["origin"] = bug.origin;
    }
  }
  return dump(json);
}

std::string subjects_json(std::span<const Subject> subjects) {
  Json json = Json::array();
  for (const Subject& subject : subjects) {
    Json& entry = json.emplace_back();
    entry["name"] = subject.name;
    entry["summary"] = subject.summary;
    for (const char* list : {"events", "settings", "focuses", "scopes"}) {
      entry[list] = Json::object();
    }
    for (std::size_t index = 0; index < event_spec_count(subject); ++index) {
      entry["events"][event_spec(subject, index).word] = event_usage(event_spec(subject, index));
    }
    for (const SettingSpec& setting : subject.settings) {
      entry["settings"][setting.field.name] = setting.default_value;
    }
    for (const Focus& focus : subject.focuses) entry["focuses"][focus.name] = focus.summary;
    for (const Scope& scope : subject.scopes) entry["scopes"][scope.name] = scope.summary;
    entry["probes"] = subject.probes;
  }
  return dump(json);
}

}  // namespace reclaimsim
