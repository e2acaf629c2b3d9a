// Replays every file under scenarios/, as `reclaimsim replay` does: in a worker, so that a planted
// bug may abort or hang.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "properties/built_subjects.h"
#include "reclaimsim/run.h"

namespace reclaimsim {
namespace {

namespace fs = std::filesystem;

const fs::path kCheckout = RECLAIMSIM_SOURCE_DIR;

std::vector<std::string> subject_names() {
  std::vector<std::string> names;
  for (const Subject& subject : built_subjects()) names.push_back(subject.name);
  return names;
}

std::string pinned_property(const fs::path& file) {
  constexpr std::string_view kPin = "# breaks: ";
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(kPin)) return line.substr(kPin.size());
  }
  return {};
}

class Scenarios : public testing::TestWithParam<std::string> {
 protected:
  // The subject's files that are below bugs/, or those that are not.
  [[nodiscard]] std::set<fs::path> files(bool of_bugs) const {
    std::set<fs::path> found;
    const fs::path folder = kCheckout / "scenarios" / GetParam();
    if (!fs::exists(folder)) return found;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      const bool in_bugs = *entry.path().lexically_relative(folder).begin() == "bugs";
      if (entry.is_regular_file() && in_bugs == of_bugs) found.insert(entry.path());
    }
    return found;
  }

  [[nodiscard]] Trace read(const fs::path& file) const {
    const std::string text = (std::ostringstream() << std::ifstream(file).rdbuf()).str();
    Trace trace = parse_trace(text, file.string(), subjects_);
    EXPECT_EQ(file.extension(), ".trace") << "`replay scenarios` would pass over " << file;
    EXPECT_EQ(trace.subject, GetParam()) << file;
    return trace;
  }

  void expect_exit(int status, const std::vector<std::string>& arguments) const {
    const Verdict verdict = run_command(subjects_, arguments);
    EXPECT_EQ(verdict.exit_status, status) << testing::PrintToString(arguments) << "\n"
                                           << verdict.output;
  }

  std::vector<Subject> subjects_ = built_subjects();
};

TEST_P(Scenarios, PlainOnesPass) {
  EXPECT_FALSE(files(false).empty()) << "scenarios/" << GetParam() << " holds no trace";
  for (const fs::path& file : files(false)) {
    EXPECT_EQ(read(file).bug, "") << file << " belongs in bugs/";
    expect_exit(0, {"replay", file});
  }
}

TEST_P(Scenarios, EachPlantedBugHasOneThatFailsOnlyWithIt) {
  std::set<std::string> shown;
  for (const fs::path& file : files(true)) {
    shown.insert(read(file).bug);
    const Verdict verdict = run_command(subjects_, {"replay", file});
    EXPECT_EQ(verdict.exit_status, 1) << file;
    EXPECT_NE(verdict.output.find("FAILED " + pinned_property(file) + ":"), std::string::npos)
        << file << " must break the property of its `# breaks:` line\n"
        << verdict.output;
    expect_exit(0, {"replay", file, "--bug", "none"});
  }
  for (const PlantedBug& bug : std::ranges::find(subjects_, GetParam(), &Subject::name)->bugs) {
    EXPECT_TRUE(shown.contains(bug.name))
        << "no trace in scenarios/" << GetParam() << "/bugs has the line: bug " << bug.name;
  }
}

INSTANTIATE_TEST_SUITE_P(Subject, Scenarios, testing::ValuesIn(subject_names()),
                         [](const auto& subject) { return subject.param; });

// Anywhere else, the tests above would not see a file.
TEST(ScenarioFolders, AreNamedAfterSubjects) {
  for (const fs::directory_entry& entry : fs::directory_iterator(kCheckout / "scenarios")) {
    EXPECT_TRUE(fs::exists(kCheckout / "properties" / entry.path().filename() / "subject.h"))
        << entry.path() << " is not a subject's folder";
  }
}

}  // namespace
}  // namespace reclaimsim
