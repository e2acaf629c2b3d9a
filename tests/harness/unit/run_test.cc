#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

using RunCommand = CommandTest;

TEST_F(RunCommand, GivesOneResultWhateverTheJobs) {
  const Json one = report_of({"run", "--seeds", "1..60", "--focus", "unpins", "--jobs", "1"}, 0);
  const Json three = report_of({"run", "--seeds", "1..60", "--focus", "unpins", "--jobs", "3"}, 0);
  EXPECT_EQ(one["seeds"], 60);
  EXPECT_EQ(one["events"], 60 * 200);
  EXPECT_EQ(one["counts"]["settle"], 60);
  EXPECT_GT(one["table"]["unpin"]["dirty"], 0);
  for (const char* field : {"digest", "counts", "probes", "table"}) {
    EXPECT_EQ(one[field], three[field]);
  }
  EXPECT_NE(one["digest"], report_of({"run", "--seeds", "2..61"}, 0)["digest"]);
}

TEST_F(RunCommand, ASeedsTraceReplaysToItsDigest) {
  const Words words = {"run", "--seed", "7", "--store", "disk", "--save-trace", "7.trace"};
  const Json run = report_of(words, 0);
  EXPECT_EQ(report_of({"replay", "7.trace"}, 0)["digest"], run["digest"]);
  const std::string saved = read("7.trace");
  EXPECT_THAT(output_of({"run", "--seed", "8", "--save-trace", "7.trace"}, 2), HasSubstr("exists"));
  EXPECT_EQ(read("7.trace"), saved);
}

TEST_F(RunCommand, ReportsTheLowestFailingSeedWhateverTheJobs) {
  std::uint64_t lowest = 0;
  for (bool failed = false; !failed;) {
    Prng choices(++lowest);
    failed =
        generate(toys()[0], choices, {.bug = "frees-pinned", .events = 30}).failure.has_value();
  }
  ASSERT_GT(lowest, 4U);
  for (const char* jobs : {"1", "4"}) {
    const Json report = report_of(
        {"run", "--bug", "frees-pinned", "--events", "30", "--seeds", "1..100000", "--jobs", jobs},
        1);
    EXPECT_EQ(report["ok"], false);
    EXPECT_EQ(report["seeds"], lowest);
    EXPECT_EQ(report["failures"][0]["seed"], lowest);
    EXPECT_EQ(report["failures"][0]["events_to_find"], report["events"]);
  }
}

TEST_F(RunCommand, ExplainsAFailureAndOverwritesNothing) {
  std::filesystem::create_directory("reclaimsim-out");
  write("reclaimsim-out/frees-pinned-seed-2.trace", "mine");
  const std::string output = output_of({"run", "--bug", "frees-pinned", "--seed", "2"}, 1);
  EXPECT_THAT(output, HasSubstr("FAILED no-referenced-reclaim: freed b/k"));
  EXPECT_THAT(output, HasSubstr("p still holds b/k."));
  EXPECT_THAT(output, HasSubstr("reclaimsim replay reclaimsim-out/frees-pinned-seed-2-2.trace\n"));
  EXPECT_EQ(read("reclaimsim-out/frees-pinned-seed-2.trace"), "mine");
  output_of({"replay", "reclaimsim-out/frees-pinned-seed-2-2.trace"}, 1);
  output_of({"replay", "reclaimsim-out/frees-pinned-seed-2.full.trace"}, 1);
}

TEST_F(RunCommand, NamesTheFailingSeedEvenIfItsTraceCannotBeSaved) {
  write("reclaimsim-out", "a file in the way");
  EXPECT_THAT(output_of({"run", "--bug", "every-put"}, 2), HasSubstr("--seed 1 --bug every-put"));
}

TEST_F(RunCommand, AnAbortOrAHangIsAFindingThatShrinks) {
  for (const auto& [bug, property, message] :
       {std::tuple{"aborts", "no-abort", "signal 6"}, std::tuple{"throws", "no-abort", "unpin"},
        std::tuple{"spins", "no-hang", "computed"}, std::tuple{"blocks", "no-hang", "blocked"}}) {
    const Json report = report_of({"run", "--bug", bug, "--seed", "2", "--hang-after", "0.2"}, 1);
    const Json& failure = report["failures"][0];
    EXPECT_EQ(failure["property"], property);
    EXPECT_THAT(failure["message"].get<std::string>(), HasSubstr(message));
    EXPECT_GT(failure["full_events"], 2);
    EXPECT_THAT(failure["trace_text"].get<std::string>(), HasSubstr("\npin p\nunpin p\n"));
    EXPECT_EQ(failure["events"], 2);
  }
  EXPECT_THAT(output_of({"run", "--bug", "aborts"}, 1), HasSubstr("about to give up"));
}

TEST_F(RunCommand, KeepGoingGroupsFailuresOfAKind) {
  const Json report = report_of({"run", "--bug", "leaks", "--seeds", "1..40", "--keep-going"}, 1);
  EXPECT_EQ(report["seeds"], 40);
  ASSERT_EQ(report["failures"].size(), 2U);
  EXPECT_NE(report["failures"][0]["property"], report["failures"][1]["property"]);
  EXPECT_GT(report["failures"][0]["count"], 1);
  EXPECT_EQ(report_of({"run", "--bug", "aborts", "--seeds", "1..9", "--keep-going"}, 1)["seeds"],
            9);
}

TEST_F(RunCommand, ExitsThreeWhenARunDoesNotRepeatItself) {
  EXPECT_THAT(output_of({"run", "--bug", "drifts"}, 3), HasSubstr("a second run of the seed"));
  EXPECT_THAT(output_of({"run", "--bug", "tells-narrator"}, 3), HasSubstr("narrated replay"));
  EXPECT_THAT(output_of({"run", "--bug", "undeclared-probe"}, 3), HasSubstr("mean 'collected'"));
  output_of({"run", "--bug", "drifts", "--seeds", "1..3", "--rerun-every", "0"}, 0);
}

TEST_F(RunCommand, RequiresProbesAndCellsWhenAsked) {
  const Words few = {"run", "--seed", "1", "--events", "2", "--require-probes"};
  EXPECT_THAT(output_of(few, 1), HasSubstr("no hit for collected"));
  output_of({"run", "--seeds", "1..20", "--require-probes", "--focus", "unpins"}, 0);
  EXPECT_THAT(output_of({"run", "--seeds", "1..20", "--require-probes", "--focus", "in-vain"}, 1),
              HasSubstr("no hit for unpin / never"));
}

TEST_F(RunCommand, AFocusedRunDoesNotListWhatItNeverMeantToReach) {
  const Words words = {"run", "--subject", "mishaps", "--seed", "1", "--events", "1"};
  EXPECT_THAT(output_of(words, 0), HasSubstr("never-reached"));
  Words focused = words;
  focused.insert(focused.end(), {"--focus", "as-ever"});
  EXPECT_THAT(output_of(focused, 0), Not(HasSubstr("never-reached")));
}

TEST_F(RunCommand, CheckRunsAndWritesNothing) {
  EXPECT_EQ(output_of({"run", "--bug", "every-put", "--json", "r.json", "--check"}, 0), "");
  EXPECT_TRUE(std::filesystem::is_empty("."));
  output_of({"run", "--set", "grase=1", "--check"}, 2);
}

TEST_F(RunCommand, ReportsAndTracesNameTheBuild) {
  const std::string version = output_of({"--version"}, 0);
  const Json report = report_of({"run", "--bug", "every-put", "--junit", "r.xml"}, 1);
  const std::string commit = report["commit"];
  EXPECT_THAT(version, HasSubstr("(commit " + commit));
  EXPECT_EQ(report["modified"], version.find("modified") != std::string::npos);
  EXPECT_THAT(read("r.xml"), HasSubstr(R"(name="commit" value=")" + commit));
  for (const char* saved : {"trace", "full_trace"}) {
    EXPECT_THAT(read(report["failures"][0][saved]), HasSubstr("# Saved by " + version));
  }
}

TEST_F(RunCommand, ATraceThatAnotherBuildSavedIsTheSameTrace) {
  const Words words = {"run", "--seed", "7", "--save-trace", "7.trace"};
  output_of(words, 0);
  const std::string saved = read("7.trace");
  for (const std::string heading : {"", "# Saved by another build\n"}) {
    write("7.trace", heading + saved.substr(saved.find("format")));
    output_of(words, 0);
  }
}

TEST_F(RunCommand, DerivesSeedsFromText) {
  const Json first = report_of({"run", "--seeds-from", "3f2a9c", "--seeds", "1..5"}, 0);
  const Json other = report_of({"run", "--seeds-from", "3f2a9d", "--seeds", "1..5"}, 0);
  EXPECT_NE(first["digest"], other["digest"]);
  const std::string seeds = first["options"]["seeds"];
  EXPECT_EQ(report_of({"run", "--seeds", seeds}, 0)["digest"], first["digest"]);
}

TEST_F(RunCommand, StopsAtTheTimeOrAtTheLastSeed) {
  EXPECT_GT(report_of({"run", "--time", "50ms"}, 0)["seeds"], 0);
  const Words last = {"run", "--seeds", "18446744073709551614..18446744073709551615"};
  EXPECT_EQ(report_of(last, 0)["seeds"], 2);
}

TEST_F(RunCommand, ABugPicksItsSubject) {
  EXPECT_EQ(report_of({"run", "--bug", "every-put"}, 1)["subject"], "bare");
  const Json bugs = report_of({"bugs", "--subject", "bare"}, 0);
  EXPECT_EQ(bugs, Json::parse(R"([{"name": "every-put", "subject": "bare",
                                   "summary": "No put fits.", "origin": "made up"}])"));
  EXPECT_EQ(report_of({"subjects"}, 0)[0]["events"]["put"], "put B/KEY [size=N]");
}

TEST_F(RunCommand, RefusesBadUsage) {
  write("file", "");
  std::filesystem::create_symlink("z", "link");
  for (const auto& [words, cause] : std::map<Words, std::string>{
           {{"rnu"}, "did you mean 'run'?"},
           {{"run", "--sedes", "1..2"}, "did you mean '--seeds'?"},
           {{"run", "7"}, "unexpected argument '7'"},
           {{"run", "--seed"}, "--seed needs a value"},
           {{"run", "--json", "--seed", "1"}, "--json needs a value"},
           {{"run", "--seed", "1", "--seed", "2"}, "given twice"},
           {{"run", "--seed", "1", "--seeds", "1..2"}, "cannot be used together"},
           {{"run", "--seed", "-1"}, "whole number"},
           {{"run", "--seeds", "9..1"}, "A at most B"},
           {{"run", "--jobs", "0"}, "from 1 to 256"},
           {{"run", "--time", "soon"}, "such as 500ms"},
           {{"run", "--shard", "4/4"}, "from 0 to N-1"},
           {{"run", "--subject", "bear"}, "did you mean 'bare'?"},
           {{"run", "--focus", "unpin"}, "did you mean 'unpins'?"},
           {{"run", "--bug", "leak"}, "did you mean 'leaks'?"},
           {{"run", "--subject", "bare", "--bug", "leaks"}, "planted in the subject toy"},
           {{"run", "--set", "grace"}, "KEY=VALUE"},
           {{"run", "--set", "grase=1"}, "did you mean 'grace'?"},
           {{"run", "--store", "disc"}, "did you mean 'disk'?"},
           {{"run", "--subject", "bare", "--store", "disk"}, "has no setting 'store'"},
           {{"run", "--save-trace", "t"}, "needs --seed"},
           {{"run", "--json", "file/report.json"}, "Not a directory"},
           {{"run", "--out", "file"}, "Not a directory"},
           {{"run", "--json", "same", "--junit", "same"}, "would overwrite"},
           {{"run", "--json", "z", "--junit", "./z"}, "would overwrite"},
           {{"run", "--json", "z", "--junit", "link"}, "would overwrite"},
           {{"replay"}, "needs a FILE"},
           {{"replay", "absent"}, "cannot read absent"},
           {{"replay", "file", "--json", "./file"}, "would overwrite"},
           {{"replay", "."}, "holds no .trace file"}}) {
    EXPECT_THAT(output_of(words, 2), HasSubstr(cause));
  }
}

TEST_F(RunCommand, WithoutLeavesAnEventOutAndTheCommandOfASeedRepeatsThat) {
  const Json report = report_of({"run", "--seeds", "1..20", "--without", "PIN"}, 0);
  EXPECT_EQ(report["counts"]["pin"], 0);
  EXPECT_GT(report["counts"]["unpin"], 0);
  EXPECT_GT(report_of({"run", "--seeds", "1..20"}, 0)["counts"]["pin"], 0);
  EXPECT_THAT(
      report_of({"run", "--bug", "leaks", "--without", "list"}, 1)["failures"][0]["seed_command"]
          .get<std::string>(),
      HasSubstr("--without list"));
  EXPECT_THAT(output_of({"run", "--without", "pim"}, 2), HasSubstr("did you mean 'pin'"));
  write("OPTIONS", "");
  EXPECT_THAT(output_of({"run", "--options-file", "OPTIONS"}, 2), HasSubstr("toy has none"));
}

TEST_F(RunCommand, HelpNamesTheSubjectsAndOnlyTheOptionsThatTheyCanUse) {
  Subject plain = toy::bare_subject();
  plain.bugs.clear();
  const std::string help = run_command({&plain, 1}, {"run", "--help"}).output;
  EXPECT_THAT(help, HasSubstr("Subject:\n  bare"));
  for (const char* option :
       {"--subject", "--bug", "--focus", "--store", "--set ", "--options-file"}) {
    EXPECT_THAT(help, Not(HasSubstr(option)));
  }
  EXPECT_THAT(output_of({"run", "--help"}, 0), HasSubstr("--focus"));
  EXPECT_THAT(run_command({&plain, 1}, {"--help"}).output, Not(HasSubstr("export")));
  EXPECT_EQ(run_command({&plain, 1}, {"run", "--subject", "bare", "--check"}).exit_status, 0);
}

TEST_F(RunCommand, EveryCommandHasHelpWithExamples) {
  for (const std::string command :
       {"run", "replay", "shrink", "merge", "findings", "bugs", "subjects"}) {
    EXPECT_THAT(output_of({command, "--help"}, 0), HasSubstr("Examples:\n  reclaimsim " + command));
  }
  EXPECT_THAT(
      output_of({"--version"}, 0),
      ::testing::MatchesRegex(R"(reclaimsim [0-9.]+ \(commit ([0-9a-f]{12}|unknown)(, modified)?\))"
                              R"(, as a library in program [0-9a-f]{16}.)"));
}

}  // namespace
}  // namespace reclaimsim
