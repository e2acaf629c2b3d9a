#include <gmock/gmock.h>

#include <cstdio>
#include <map>

#include "properties/rocksdb/subject.h"
#include "reclaimsim/run.h"
#include "tests/rocksdb/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using testing::AnyOf;
using testing::ElementsAre;
using testing::Pair;
using testing::StartsWith;

// What each program printed after its name.
std::map<std::string, std::string> run_programs() {
  std::string output;
  FILE* pipe = popen("'" ROCKSDB_PROGRAMS "'", "r");
  for (int letter = 0; pipe != nullptr && (letter = fgetc(pipe)) != EOF;) {
    output += static_cast<char>(letter);
  }
  if (pipe != nullptr) pclose(pipe);
  std::map<std::string, std::string> results;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(": ");
    if (colon != std::string::npos) results[line.substr(0, colon)] = line.substr(colon + 2);
  }
  return results;
}

testing::Matcher<std::string> any_result() { return AnyOf("behaves", StartsWith("BUG: ")); }

testing::Matcher<std::string> recorded_result(const std::string& finding,
                                              const std::string& release) {
  const auto says = [&](const std::string& words) {
    return finding.find("\n# " + words) != std::string::npos;
  };
  if (says("repeats: no")) return any_result();
  if (says("On " + release + ": passes")) return "behaves";
  if (says("On " + release + ": fails") || release == "7.8.3") return StartsWith("BUG: ");
  return any_result();
}

TEST(RocksFindings, EachStatesItsPromiseAndStatusAndIsOnThePage) {
  const Subject real = subject();
  const std::string page = text_of(kRoot / "docs/rocksdb-findings.md");
  const std::vector<std::filesystem::path> files = traces_in("findings/rocksdb");
  EXPECT_GE(files.size(), 12);
  for (const auto& file : files) {
    const std::string text = text_of(file);
    EXPECT_FALSE(parse_trace(text, file.string(), {&real, 1}).events.empty()) << file;
    for (const char* line : {"\n# Promise: ", "\n# Status: ", "\n# On 9.10.0: ", "\n# On 11.8.1: ",
                             "\n# breaks: ", "\n# trigger: "}) {
      EXPECT_NE(text.find(line), std::string::npos) << file << line;
    }
    EXPECT_NE(page.find(file.filename().string()), std::string::npos) << file;
  }
}

TEST(RocksFindings, EachProgramDoesOnThisReleaseWhatItsTraceRecords) {
  const std::string release = subject().system.substr(std::string("RocksDB ").size());
  std::map<std::string, std::string> results = run_programs();
  for (const auto& file : traces_in("findings/rocksdb")) {
    const std::string text = text_of(file);
    const std::string name = file.stem();
    if (text.find("\n# Without the simulator: rocksdb_programs " + name) == std::string::npos) {
      continue;
    }
    EXPECT_THAT(results[name], recorded_result(text, release)) << name;
    results.erase(name);
  }
  // The one that has no trace.
  EXPECT_THAT(results, ElementsAre(Pair("secondary-crashes-on-recreated-family", any_result())));
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
