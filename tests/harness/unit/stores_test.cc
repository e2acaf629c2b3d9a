// `run --store both`, on a toy whose real store is "memory" and whose quick one is "disk".
#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

class BothStores : public CommandTest {
 protected:
  BothStores() {
    subjects_[0].quick_store = {{{"store", "disk"}}, "memory"};
    subjects_[0].focuses.push_back({"memory", ""});
    subjects_[0].draw_settings = [](std::string_view focus, Choices&) {
      return Values{{"label", "focus-" + std::string(focus)}};
    };
  }

  std::string output_on_both(Words words, int exit_status) {
    words.insert(words.begin(), {"run", "--store", "both", "--json", "report.json"});
    const Verdict verdict = run_command(subjects_, words);
    EXPECT_EQ(verdict.exit_status, exit_status) << verdict.output;
    return verdict.output;
  }

  void break_only_the_quick_store() {
    subjects_[0].open = [](const reclaimsim::Setup& setup, Recorder& recorder) {
      const bool on_quick_store = setup.text("store") == "disk";
      return toys()[0].open({setup.settings, on_quick_store ? "frees-pinned" : ""}, recorder);
    };
  }

  std::vector<Subject> subjects_ = {toys()[0]};
};

TEST_F(BothStores, MostSeedsRunOnTheQuickStoreAndTheOthersTakeTheStoresFocus) {
  int real = 0;
  for (int seed = 1; seed <= 34; ++seed) {
    const std::string name = std::to_string(seed);
    output_on_both({"--seed", name, "--events", "2", "--save-trace", name}, 0);
    const Values settings = parsed(read(name)).settings;
    EXPECT_EQ(settings.at("label"), settings.contains("store") ? "focus-" : "focus-memory");
    real += settings.contains("store") ? 0 : 1;
  }
  EXPECT_EQ(real, 2);
}

TEST_F(BothStores, ASubjectThatOnlyShrinksWithAnotherStoreHasBoth) {
  subjects_[0].shrink_with = std::exchange(subjects_[0].quick_store, {}).settings;
  output_on_both({"--seed", "1", "--events", "2", "--save-trace", "t"}, 0);
  EXPECT_EQ(parsed(read("t")).settings.at("store"), "disk");
}

TEST_F(BothStores, AFailureOnTheQuickStoreIsReportedFromTheRealStore) {
  EXPECT_THAT(output_on_both({"--bug", "frees-pinned", "--seeds", "1..16"}, 1),
              HasSubstr("no-referenced-reclaim"));
  const Json failure = Json::parse(read("report.json"))["failures"][0];
  EXPECT_THAT(read(failure["full_trace"]), Not(HasSubstr("set store")));
  EXPECT_THAT(failure.dump(), HasSubstr("--store both"));
}

TEST_F(BothStores, AFailureOfTheTwinAloneIsTheHarnesssFault) {
  break_only_the_quick_store();
  EXPECT_THAT(output_on_both({"--seeds", "1..16"}, 3), HasSubstr("holds on the real one"));
  EXPECT_TRUE(Json::parse(read("report.json"))["failures"].empty());
}

TEST_F(BothStores, IsRefusedBesideAFixedStoreAndWithoutATwin) {
  EXPECT_THAT(output_on_both({"--set", "store=disk"}, 2), HasSubstr("do not go together"));
  EXPECT_THAT(output_of({"run", "--store", "both"}, 2), HasSubstr("'both'"));
}

}  // namespace
}  // namespace reclaimsim
