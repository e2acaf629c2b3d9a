// The harness's end of the operations in docs/key-value-adapters.md, against answers that the test
// dictates. .ci/pebble runs them against Pebble itself.
#include <deque>

#include "reclaimsim/adapter.h"
#include "sim/core/unchecked.h"
#include "tests/vsst/tampered_run.h"

namespace reclaimsim::vsst {
namespace {

using nlohmann::json;
using Answers = std::vector<std::pair<std::string, std::string>>;  // each after its operation

// Gives each operation its queued answers, and then empty ones.
class Dictated final : public Adapter {
 public:
  explicit Dictated(const Answers& answers) {
    for (const auto& [op, text] : answers) answers_[op].push_back(json::parse(text));
  }

  [[nodiscard]] const Greeting& greeting() const override { return greeting_; }
  json open(const Setup& /*setup*/) override { return json::object(); }
  json call(const json& request) override {
    requests.push_back(request);
    std::deque<json>& queue = answers_[request["op"]];
    if (queue.empty()) return json::object();
    json answer = queue.front();
    queue.pop_front();
    return answer;
  }

  std::vector<json> requests;

 private:
  std::string describe_malformed(std::string_view cause) override { return std::string(cause); }

  Greeting greeting_{"vsst", "Toy", "1", {"ingest", "prepare", "snapshot", "iterator", "kill"}};
  std::map<std::string, std::deque<json>> answers_;
};

std::string verdict_on(const std::string& events, const std::shared_ptr<Dictated>& adapter) {
  const Subject remote = tree().against(adapter);
  const Trace trace = parse_trace("set audit=off\n" + events, "test", {&remote, 1});
  return failed_property(replay(remote, trace).failure);
}

std::string verdict_of(const std::string& events, const Answers& answers) {
  return verdict_on(events, std::make_shared<Dictated>(answers));
}

constexpr const char* kOneTable =
    R"({"files":["1.sst"],"tables":[{"level":6,"number":1,"file":"1.sst","virtual":false,)"
    R"("from":"a","to":"b","sequences":[1,1],"bytes":9}]})";
constexpr const char* kRowA = R"({"rows":[["a","v1"]],"backward":[["a","v1"]]})";

TEST(VsstRemote, KeysThatAreNotTextTravelAsBytes) {
  const auto adapter = std::make_shared<Dictated>(
      Answers{{"scan", R"({"rows":[[[255],"v1"]],"backward":[[[255],"v1"]]})"}});
  EXPECT_EQ(verdict_on("put \"\\xff\"\nscan", adapter), "none");
  EXPECT_EQ(adapter->requests.at(0),
            json::parse(R"({"op":"write","sync":true,"mutations":[{"key":[255],"value":"v1"}]})"));
}

TEST(VsstRemote, RefusesWhatTheAdapterLacksAndNeverDrawsIt) {
  for (const char* line : {"excise a b", "checkpoint c", "crash power-loss", "fault io-error",
                           "compact level=1", "expect zombies 0", "set table-bytes=1"}) {
    EXPECT_THROW(verdict_of(line, Answers()), InputError) << line;
  }
  const Subject remote = tree().against(std::make_shared<Dictated>(Answers()));
  Execution execution(remote, {"vsst"});
  for (std::uint64_t seed = 1; seed <= 50; ++seed) {
    Prng choices(seed);
    const Generator draw = execution.world().generator("", choices);
    for (int count = 0; count < 50; ++count) EXPECT_EQ(remote.cannot(draw(choices)), "");
  }
}

TEST(VsstRemote, APreparedIngestionShowsOnlyOnceTheAdapterSaysSo) {
  EXPECT_EQ(verdict_of("prepare-ingest a\nscan", {{"scan", kRowA}}), "read-matches-model");
  EXPECT_EQ(
      verdict_of("prepare-ingest a\nscan", {{"prepare", R"({"applied":1})"}, {"scan", kRowA}}),
      "none");
}

TEST(VsstRemote, AKillMayLoseOnlyWhatWasNotSynced) {
  const Answers killed = {{"fault", R"({"down":"kill"})"}};
  EXPECT_EQ(verdict_of("put a sync=no\ncrash", killed), "none");
  EXPECT_EQ(verdict_of("put a\ncrash", killed), "recovers");
  EXPECT_EQ(verdict_of("put a sync=no\nflush\ncrash", killed), "recovers");
}

TEST(VsstRemote, SeesAFileDeletedUnderAReader) {
  const Answers dropped = {{"ingest", kOneTable}, {"flush", R"({"files":[],"tables":[]})"}};
  EXPECT_EQ(verdict_of("ingest a\nflush", dropped), "none");
  EXPECT_EQ(verdict_of("ingest a\niterator i\nflush", dropped), "no-referenced-reclaim");
  EXPECT_EQ(verdict_of("scan", {{"scan", R"({"read-deleted":"1.sst"})"}}), "no-referenced-reclaim");
}

TEST(VsstRemote, AlsoUsesHoldsUntilItIsSentAgain) {
  const std::pair<std::string, std::string> blob = {
      "write", R"({"files":["1.blob"],"also-uses":["1.blob"]})"};
  EXPECT_EQ(verdict_of("delete a\nflush", {blob, {"flush", R"({"files":[],"tables":[]})"}}),
            "no-referenced-reclaim");
  EXPECT_EQ(verdict_of("delete a\nflush", {blob, {"flush", R"({"files":[],"also-uses":[]})"}}),
            "none");
}

TEST(VsstRemote, AWriteThatIsTooLargeChangesNothing) {
  const std::pair<std::string, std::string> declined = {"write", R"({"too-large":true})"};
  EXPECT_EQ(verdict_of("put a\nscan", {declined}), "none");
  EXPECT_EQ(verdict_of("put a\nscan", {declined, {"scan", kRowA}}), "read-matches-model");
}

TEST(VsstRemote, SeesAFileThatNoReaderCouldHold) {
  const Answers stray = {{"write", R"({"files":["1.sst"]})"}};
  EXPECT_EQ(verdict_of("delete a\nsettle", stray), "no-leak");
  EXPECT_EQ(verdict_of("snapshot s\ndelete a\nsettle", stray), "none");
  EXPECT_EQ(verdict_of("snapshot s\nflush\ndelete a\nsettle", stray), "no-leak");
}

std::string unchecked_in(const std::string& events, const Answers& answers) {
  const UncheckedListener listener;
  EXPECT_EQ(verdict_of(events, answers), "none");
  std::string lines;
  for (const auto& [property, reason] : listener.heard())
    lines.append(property).append(": ").append(reason).append("\n");
  return lines;
}

TEST(VsstRemote, SaysThatItCannotJudgeFilesThatItIsNotShown) {
  EXPECT_EQ(unchecked_in("put a\nflush", {{"flush", kOneTable}}), "");
  EXPECT_EQ(unchecked_in("flush", {}), "");
  EXPECT_EQ(unchecked_in("put a\nflush", {{"flush", R"({"file":["1.sst"],"did":null})"}}),
            "levels-ordered: no answer has `tables`, though keys were flushed\n"
            "no-leak: no answer has `files`, though keys were flushed\n"
            "no-referenced-reclaim: no answer has `files`, though keys were flushed\n"
            "protocol: ignored the unknown answer member 'file'; did you mean 'files'?\n");
}

TEST(VsstRemote, AWrongTypeNamesItsMember) {
  for (const auto& [answer, member] : Answers{{R"({"files":[7]})", "`files`"},
                                              {R"({"applied":-1})", "`applied`"},
                                              {R"({"rows":[[[256],"v"]]})", "`rows`"},
                                              {R"({"tables":[{"level":"6"}]})", "`level`"}}) {
    std::string said;
    try {
      verdict_of("scan", {{"scan", answer}});
    } catch (const HarnessError& error) {
      said = error.what();
    }
    EXPECT_NE(said.find(member), std::string::npos) << answer << ": " << said;
  }
}

TEST(VsstRemote, AMalformedAnswerIsNoFinding) {
  for (const char* answer : {"{}", R"({"values":[7]})", R"({"values":[null],"applied":1})",
                             R"({"values":[null],"down":"fire"})"}) {
    EXPECT_THROW(verdict_of("get a", {{"get", answer}}), HarnessError) << answer;
  }
}

}  // namespace
}  // namespace reclaimsim::vsst
