#include "sim/report/junit.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "sim/report/text.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

struct TestCase {
  std::string name;
  double seconds = 0;
  std::string problem = {};  // "failure", "error", "skipped", or nothing
  std::string type = {};
  std::string message = {};
  std::string details = {};
};

// XML has no way to hold most control characters, so those are written as \xNN.
std::string xml_text(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    std::string& escaped = lines.emplace_back();
    for (const char byte : printable(line)) {
      const bool markup = byte == '<' || byte == '>' || byte == '&' || byte == '"';
      escaped += markup ? fmt::format("&#{};", int{byte}) : std::string(1, byte);
    }
  }
  return joined(lines, "\n");
}

std::string problem_element(const TestCase& test) {
  if (test.problem == "skipped")
    return fmt::format(R"(<skipped message="{}"/>)", xml_text(test.message));
  return fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)", test.problem,
                     xml_text(test.type), xml_text(test.message), xml_text(test.details));
}

TestCase failed_case(std::string name, double seconds, const Finding& finding) {
  return {std::move(name),
          seconds,
          "failure",
          finding.failure.property,
          printable(finding.failure.message),
          explanation(finding, {})};
}

std::vector<TestCase> test_cases(const Report& report) {
  std::vector<TestCase> cases;
  cases.reserve(report.traces.size());
  for (const ReplayedTrace& trace : report.traces) {
    if (trace.finding) {
      cases.push_back(failed_case(trace.path, trace.seconds, report.findings[*trace.finding]));
    } else if (trace.known.empty()) {
      cases.push_back({trace.path, trace.seconds});
    } else {
      cases.push_back({trace.path, trace.seconds, "skipped", "", "known: " + trace.known});
    }
  }
  for (const KnownCount& known : report.known) {
    cases.push_back({"known: " + known.path, 0, "skipped", "", known_words(report, known)});
  }
  for (const auto& [property, reason] : report.unchecked) {
    cases.push_back({"unchecked: " + printable(property), 0, "skipped", "", printable(reason)});
  }
  if (report.traces.empty()) {
    std::map<std::string, int> causes;  // so far, of each kind
    for (const Finding& finding : report.findings) {
      const int number = ++causes[finding.kind];
      const std::string name =
          printable(finding.kind) + (number == 1 ? "" : fmt::format(" (cause {})", number));
      cases.push_back(failed_case(name, finding.shrink_seconds, finding));
    }
    const bool cut_short = report.search && !report.search->complete();
    if (report.findings.empty()) {
      cases.push_back(
          {cut_short ? "properties (search incomplete)" : "properties", report.seconds});
    }
  }
  if (report.probes_required) {
    cases.push_back(
        report.lacks_required_probes()
            ? TestCase{"probes", 0, "failure", "probes", "not all were reached", coverage(report)}
            : TestCase{"probes"});
  }
  for (const std::string& error : report.errors) {
    cases.push_back({"harness", 0, "error", "harness", error.substr(0, error.find('\n')), error});
  }
  for (const std::string& cause : report.unwritten) {
    cases.push_back({"outputs", 0, "error", "unwritten", cause});
  }
  if (report.partial) {
    cases.push_back({"complete", 0, "error", "partial", "interrupted: this report is partial"});
  }
  return cases;
}

}  // namespace

std::string report_junit(const Report& report) {
  const std::vector<TestCase> cases = test_cases(report);
  const auto count_of = [&](std::string_view problem) {
    return std::count_if(cases.begin(), cases.end(),
                         [&](const TestCase& test) { return test.problem == problem; });
  };
  const std::string suite =
      xml_text(report.subject.empty() ? "reclaimsim" : "reclaimsim." + report.subject);
  const std::string totals = fmt::format(R"(tests="{}" failures="{}" errors="{}")", cases.size(),
                                         count_of("failure"), count_of("error"));
  // Jenkins' schema has no `skipped` on the outer element.
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0} time=\"{3:.3f}\">\n"
      "  <testsuite name=\"{1}\" {0} skipped=\"{2}\" time=\"{3:.3f}\">\n    <properties>\n",
      totals, suite, count_of("skipped"), report.seconds);
  Values properties = report.options;
  properties["version"] = report.build.version;
  properties["commit"] = report.build.commit;
  properties["modified"] = report.build.modified ? "yes" : "no";
  if (!report.build.program.empty()) properties["program"] = report.build.program;
  if (!report.system.empty()) properties["system"] = report.system;
  properties["digest"] = to_hex(report.digest);
  for (const auto& [name, value] : properties) {
    xml += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", xml_text(name),
                       xml_text(value));
  }
  xml += "    </properties>\n";
  for (const TestCase& test : cases) {
    xml += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", suite,
                       xml_text(test.name), test.seconds);
    xml +=
        test.problem.empty() ? "/>\n" : ">\n      " + problem_element(test) + "\n    </testcase>\n";
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace reclaimsim
