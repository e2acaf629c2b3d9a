#include <gmock/gmock.h>

#include <cstdio>
#include <map>
#include <regex>
#include <set>

#include "properties/rocksdb/subject.h"
#include "reclaimsim/run.h"
#include "tests/rocksdb/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using testing::ElementsAre;
using testing::Key;

// What each program printed after its name.
std::map<std::string, std::string> run_programs(const std::string& only = "") {
  std::string output;
  FILE* pipe = popen(("'" ROCKSDB_PROGRAMS "' " + only).c_str(), "r");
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

bool has_comment(const std::string& finding, const std::string& words) {
  return finding.find("\n# " + words) != std::string::npos;
}

// Undefined behaviour, and a race that no thread can be held in, do not show in every run.
bool shows_within_some_runs(const std::string& name) {
  for (int run = 0; run < 20; ++run) {
    if (run_programs(name)[name].starts_with("BUG: ")) return true;
  }
  return false;
}

TEST(RocksFindings, EachStatesItsPromiseAndStatusAndIsOnThePage) {
  const Subject real = subject();
  const std::string page = text_of(kRoot / "docs/rocksdb-findings.md");
  const std::vector<std::filesystem::path> files = traces_in("findings/rocksdb");
  std::set<std::string> linked;
  const std::regex link(R"(\.\./findings/rocksdb/([-\w]+\.trace))");
  for (std::sregex_iterator each(page.begin(), page.end(), link), end; each != end; ++each) {
    linked.insert((*each)[1]);
  }
  ASSERT_FALSE(files.empty());
  EXPECT_EQ(files.size(), linked.size());
  for (const auto& file : files) {
    const std::string text = text_of(file);
    EXPECT_FALSE(parse_trace(text, file.string(), {&real, 1}).events.empty()) << file;
    for (const char* line : {"\n# Promise: ", "\n# Status: ", "\n# On 9.10.0: ", "\n# On 11.8.1: ",
                             "\n# breaks: ", "\n# trigger: "}) {
      EXPECT_NE(text.find(line), std::string::npos) << file << line;
    }
    EXPECT_TRUE(linked.contains(file.filename())) << file;
  }
}

TEST(RocksFindings, EachProgramDoesOnThisReleaseWhatItsTraceRecords) {
  const std::string release = subject().system.substr(std::string("RocksDB ").size());
  if (release != "7.8.3" && release != "9.10.0" && release != "11.8.1") {
    GTEST_SKIP() << "the findings record nothing for " << release;
  }
  std::map<std::string, std::string> results = run_programs();
  for (const auto& file : traces_in("findings/rocksdb")) {
    const std::string text = text_of(file);
    const std::string name = file.stem();
    if (!has_comment(text, "Without the simulator: rocksdb_programs " + name)) continue;
    if (has_comment(text, "repeats: no")) {
      EXPECT_TRUE(shows_within_some_runs(name)) << name;
    } else if (has_comment(text, "On " + release + ": passes")) {
      EXPECT_EQ(results[name], "behaves") << name;
    } else {
      EXPECT_TRUE(results[name].starts_with("BUG: ") || shows_within_some_runs(name)) << name;
    }
    results.erase(name);
  }
  // The one that has no trace reads freed memory, which need not show.
  EXPECT_THAT(results, ElementsAre(Key("secondary-crashes-on-recreated-family")));
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
