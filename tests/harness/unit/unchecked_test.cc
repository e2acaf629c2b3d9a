#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

using NotChecked = CommandTest;

const Json& blindness() {
  static const Json kListed =
      Json::parse(R"([{"property": "intact", "reason": "the <lights> are out"}])");
  return kListed;
}

TEST_F(NotChecked, APassThatCheckedAllIsSilent) {
  write("t.trace", "subject mishaps\ncheck\n");
  EXPECT_EQ(report_of({"replay", "t.trace"}, 0)["unchecked"], Json::array());
  EXPECT_THAT(output_of({"replay", "t.trace"}, 0), Not(HasSubstr("NOT CHECKED")));
}

TEST_F(NotChecked, IsNamedOnceInTextJsonAndJunitAndFailsNothing) {
  write("t.trace", "subject mishaps\nblind\nblind\n");
  const Words words = {"replay", "t.trace", "--junit", "report.xml"};
  EXPECT_EQ(report_of(words, 0)["unchecked"], blindness());
  EXPECT_THAT(output_of(words, 0), HasSubstr("NOT CHECKED intact: the <lights> are out\n"));
  EXPECT_THAT(read("report.xml"), HasSubstr("name=\"unchecked: intact\""));
  EXPECT_THAT(read("report.xml"), HasSubstr("<skipped message=\"the &#60;lights&#62; are out\""));
}

TEST_F(NotChecked, IsCountedAsSkippedOnlyWhereJenkinsAllowsIt) {
  write("t.trace", "subject mishaps\nblind\n");
  output_of({"replay", "t.trace", "--junit", "report.xml"}, 0);
  EXPECT_THAT(read("report.xml"),
              HasSubstr(R"(<testsuites tests="2" failures="0" errors="0" time=)"));
  EXPECT_THAT(read("report.xml"), HasSubstr(R"(errors="0" skipped="1" time=)"));
}

TEST_F(NotChecked, OutlivesTheDeathOfItsWorker) {
  write("t.trace", "subject mishaps\nblind\nsegfault\n");
  EXPECT_EQ(report_of({"replay", "t.trace"}, 1)["unchecked"], blindness());
}

TEST_F(NotChecked, JobsAndShardsAgreeWithOneRun) {
  const auto search = [](const Words& more, const std::string& path) {
    Words words = {"run", "--subject", "mishaps", "--focus", "blind", "--seeds", "1..6"};
    words.insert(words.end(), more.begin(), more.end());
    return report_of(words, 0, path)["unchecked"];
  };
  EXPECT_EQ(search({"--jobs", "3"}, "all.json"), blindness());
  search({"--shard", "0/2"}, "0.json");
  search({"--shard", "1/2"}, "1.json");
  EXPECT_EQ(report_of({"merge", "0.json", "1.json"}, 0)["unchecked"], blindness());
}

}  // namespace
}  // namespace reclaimsim
