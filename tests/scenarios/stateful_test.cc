// RapidCheck makes every choice of a subject's generator, which sees the world as it goes, and
// shrinks those choices if model and system disagree.
#include <filesystem>
#include <fstream>

#include "properties/built_subjects.h"
#include "reclaimsim/run.h"
#include "tests/rapid_check.h"

namespace reclaimsim {
namespace {

bool is_known_finding(const Subject& subject, const Trace& trace) {
  const std::string findings = RECLAIMSIM_SOURCE_DIR "/findings/" + subject.name;
  if (!std::filesystem::exists(findings)) return false;
  const std::string path = testing::TempDir() + "stateful-" + std::to_string(getpid()) + ".trace";
  std::ofstream(path) << print_trace(trace);
  const int status = run_command({&subject, 1}, {"replay", path, "--known", findings}).exit_status;
  std::filesystem::remove(path);
  return status == 0;
}

void agrees_with_its_model(const Subject& subject, const GenerateOptions& options) {
  RapidChoices choices;
  const Outcome outcome = generate(subject, choices, options);
  if (!outcome.failure || is_known_finding(subject, outcome.trace)) return;
  RC_FAIL(outcome.failure->message + '\n' + print_trace(outcome.trace));
}

class Stateful : public testing::TestWithParam<Subject> {};

TEST_P(Stateful, AnyRunAgreesWithTheModel) {
  Subject subject = GetParam();
  // Under other settings, known bugs of a real system abort, and this process with them.
  if (!subject.system.empty()) subject.draw_settings = nullptr;
  check_seeded(30, [&] { agrees_with_its_model(subject, {.events = 50}); });
}

INSTANTIATE_TEST_SUITE_P(EverySubject, Stateful, testing::ValuesIn(built_subjects()),
                         [](const auto& each) { return each.param.name; });

TEST(StatefulProperty, FailsForAWorldThatIsWrong) {
  Subject subject = built_subjects().front();
  subject.open = [open = subject.open](const reclaimsim::Setup& setup, Recorder& recorder) {
    recorder.fail({"read-matches-model", "wrong from the start"});
    return open(setup, recorder);
  };
  EXPECT_FALSE(holds_seeded(30, [&] { agrees_with_its_model(subject, {.events = 1}); }));
}

}  // namespace
}  // namespace reclaimsim
