#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

class MergeCommand : public CommandTest {
 protected:
  static void run_shards(const Words& run, int exit_status) {
    for (const std::string index : {"0", "1", "2"}) {
      Words words = run;
      words.insert(words.end(), {"--shard", index + "/3"});
      report_of(words, exit_status, index + ".json");
    }
  }
};

TEST_F(MergeCommand, ShardsAddUpToOneRun) {
  const Words run = {"run", "--seeds", "5..54", "--focus", "unpins"};
  run_shards(run, 0);
  const Json merged = report_of({"merge", "2.json", "0.json", "1.json", "--require-probes"}, 0);
  const Json whole = report_of(run, 0);
  for (const char* field : {"ok", "seeds", "events", "digest", "counts", "probes", "table"}) {
    EXPECT_EQ(merged[field], whole[field]) << field;
  }
}

TEST_F(MergeCommand, GroupsFailuresAsOneRunDoes) {
  const Words run = {"run", "--seeds", "1..30", "--bug", "leaks", "--keep-going"};
  run_shards(run, 1);
  const Json merged = report_of({"merge", "2.json", "1.json", "0.json"}, 1)["failures"];
  const Json whole = report_of(run, 1)["failures"];
  ASSERT_EQ(merged.size(), whole.size());
  for (std::size_t index = 0; index < whole.size(); ++index) {
    for (const char* field : {"seed", "property", "count", "seeds", "trace_text", "story"}) {
      EXPECT_EQ(merged[index][field], whole[index][field]) << field;
    }
  }
}

TEST_F(MergeCommand, PassesOverItsOwnResultAndOverwritesNoShard) {
  run_shards({"run", "--seeds", "1..6"}, 0);
  for (const Words& words :
       {Words{"merge", "."}, {"merge", "."}, {"merge", "0.json", "1.json", "2.json", "all.json"}}) {
    EXPECT_EQ(report_of(words, 0, "all.json")["seeds"], 6);
  }
  const std::string shard = read("1.json");
  for (const char* option : {"--json", "--junit"}) {
    EXPECT_THAT(output_of({"merge", ".", option, "1.json"}, 2), HasSubstr("would overwrite"));
  }
  EXPECT_EQ(read("1.json"), shard);
}

TEST_F(MergeCommand, RefusesAnythingButOneWholeCampaign) {
  run_shards({"run", "--seeds", "1..6"}, 0);
  EXPECT_THAT(output_of({"merge", "0.json", "2.json"}, 2), HasSubstr("missing 1 shard: 1/3"));
  EXPECT_THAT(output_of({"merge", "0.json", "1.json", "1.json", "2.json"}, 2),
              HasSubstr("shard 1/3 is repeated"));
  const Json last = Json::parse(read("2.json"));
  for (const auto& [patch, cause] : std::map<std::string, std::string>{
           {R"({"version": "0.0.1"})", "differ in version"},
           {R"({"commit": "another"})", "differ in version"},
           {R"({"program": "another"})", "differ in program"},
           {R"({"system": "Other 1.0"})", "differ in system"},
           {R"({"subject": "bare"})", "differ in subject"},
           {R"({"options": {"seeds": "1..7"}})", "differ in --seeds"},
           {R"({"options": {"bug": "leaks"}})", "differ in --bug"},
           {R"({"shard": {"count": 4}})", "differ in number of shards"},
           {R"({"shard": {"index": 3}})", "no such shard"},
           {R"({"probes": {"new": 1}})", "different probes"},
           {R"({"partial": true})", "2.json is partial"},
           {R"({"command": "replay"})", "written by 'replay'"},
           {R"({"events": -1})", "not a count"},
           {R"({"digest": null})", "'digest' not found"}}) {
    Json changed = last;
    changed.merge_patch(Json::parse(patch));
    write("2.json", changed.dump());
    EXPECT_THAT(output_of({"merge", "0.json", "1.json", "2.json"}, 2), HasSubstr(cause));
  }
  write("2.json", last.dump().substr(0, 50));
  EXPECT_THAT(output_of({"merge", "."}, 2), HasSubstr("2.json: not a report"));
}

}  // namespace
}  // namespace reclaimsim
