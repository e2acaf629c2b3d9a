// The subject on an adapter that gives set answers: what is made of each, and what is malformed.
#include <map>

#include "reclaimsim/adapter.h"
#include "sim/core/unchecked.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

using nlohmann::json;
using testing::ThrowsMessage;

class ScriptedAdapter final : public Adapter {
 public:
  [[nodiscard]] const Greeting& greeting() const override { return hello; }
  json open(const Setup& /*setup*/) override { return json::object(); }
  json call(const json& request) override {
    requests.push_back(request.dump());
    return json::parse(answers.try_emplace(request.at("op"), "{}").first->second);
  }

  Greeting hello{
      .subject = "om",
      .system = "Script",
      .release = "1",
      .can = {"bucket", "put", "list", "delete", "close", "snapshot", "tick", "open"},
      .whole = json::parse(
          R"({"services": {"open-key-gc": []}, "settings": {"gc-batch": "any", "reclaim": "fallback"}})")};
  std::map<std::string, std::string> answers = {{"open-key", R"({"writer": "w"})"},
                                                {"allocate", R"({"allocated": [7]})"},
                                                {"list", R"({"items": [{"path": "k"}]})"}};
  Lines requests;

 private:
  std::string describe_malformed(std::string_view cause) override { return std::string(cause); }
};

class OmRemote : public testing::Test {
 protected:
  [[nodiscard]] Subject remote() const { return om_alone().front().against(adapter_); }
  [[nodiscard]] std::string broken_by(const std::string& lines) const {
    return replay(remote(), trace_of(lines)).failure.value_or(Failure{}).property;
  }

  [[nodiscard]] std::string unchecked_in(const std::string& lines) const {
    const UncheckedListener listener;
    EXPECT_EQ(broken_by(lines), "");
    std::string text;
    for (const auto& [property, reason] : listener.heard())
      text.append(property).append(": ").append(reason).append("\n");
    return text;
  }

  std::shared_ptr<ScriptedAdapter> adapter_ = std::make_shared<ScriptedAdapter>();
};

TEST_F(OmRemote, APutIsThreeRequestsAsTheManualSpellsThem) {
  EXPECT_EQ(broken_by("bucket b; put b/k; close unopened"), "");
  EXPECT_THAT(
      adapter_->requests,
      ElementsAre(R"({"bucket":"b","layout":"obs","op":"bucket"})",
                  R"({"bucket":"b","bytes":1048576,"key":"k","op":"open-key"})",
                  R"({"blocks":1,"op":"allocate","writer":"w"})",
                  R"({"blocks":1,"bytes":1048576,"hsync":false,"op":"commit","writer":"w"})"));
}

TEST_F(OmRemote, BlocksAllocatedAheadAreNotAskedForAgainAndMustNotLeak) {
  adapter_->answers["open-key"] = R"({"writer": "w", "allocated": [7, 8]})";
  EXPECT_EQ(broken_by("bucket b; put b/k; settle"), "no-leak");
  EXPECT_THAT(adapter_->requests, testing::Each(testing::Not(HasSubstr("allocate"))));
  adapter_->answers["commit"] = R"({"freed": [{"blocks": [8]}]})";
  EXPECT_EQ(broken_by("bucket b; put b/k; settle"), "");
  adapter_->answers["commit"] = R"({"freed": [{"blocks": [7], "refused": true}]})";
  EXPECT_EQ(broken_by("bucket b; put b/k"), "no-referenced-reclaim");
}

TEST_F(OmRemote, WithoutExactReclaimALeakWaitsForTheLastSnapshot) {
  adapter_->answers["open-key"] = R"({"writer": "w", "allocated": [7, 8]})";
  EXPECT_EQ(broken_by("bucket b; put b/k; snapshot b s; settle"), "");
  adapter_->hello.can.insert("exact-reclaim");
  EXPECT_EQ(broken_by("bucket b; put b/k; snapshot b s; settle"), "no-leak");
}

TEST_F(OmRemote, APlainRefusalMatchesAnyButNoSuccess) {
  adapter_->answers["delete"] = R"({"status": "refused"})";
  EXPECT_EQ(broken_by("bucket b; delete b/k"), "");
  EXPECT_EQ(broken_by("bucket b; put b/k; delete b/k"), "read-matches-model");
}

TEST_F(OmRemote, OnlyTheMembersThatAnObjectHasAreCompared) {
  EXPECT_EQ(broken_by("bucket b; put b/k; list b"), "");
  adapter_->answers["list"] = R"({"items": [{"path": "k", "blocks": [8]}]})";
  EXPECT_EQ(broken_by("bucket b; put b/k; list b"), "read-matches-model");
}

TEST_F(OmRemote, SaysWhatTheAdapterKeepsItFromChecking) {
  const std::string text = unchecked_in("bucket b; put b/k; snapshot b s; settle");
  EXPECT_THAT(text, HasSubstr("quota-matches: `can` lacks `usage`\n"));
  EXPECT_THAT(text, HasSubstr("no-leak: `can` lacks `exact-reclaim`"));
  EXPECT_THAT(text, HasSubstr("read-matches-model: objects come without `blocks`\n"));
  EXPECT_THAT(text, testing::Not(HasSubstr("protocol")));
  adapter_->answers["list"] = R"({"items": [{"path": "k", "bytes": 1048576, "blocks": [7]}]})";
  EXPECT_THAT(unchecked_in("bucket b; put b/k; list b"), testing::Not(HasSubstr("read-matches")));
}

TEST_F(OmRemote, WarnsOfUnknownWordsAndMembersWithTheNearest) {
  adapter_->hello.can.insert("deletes");
  adapter_->hello.whole["repeat"] = false;
  adapter_->answers["list"] = R"({"items": [{"path": "k", "block": [8]}], "fred": []})";
  const std::string text = unchecked_in("bucket b; put b/k; list b");
  for (const char* warning :
       {"`can` word 'deletes'; did you mean 'delete'?", "'repeat'; did you mean 'repeats'?",
        "'block'; did you mean 'blocks'?", "'fred'; did you mean 'freed'?"}) {
    EXPECT_THAT(text, HasSubstr(warning));
  }
}

TEST_F(OmRemote, APageGoesOnFromItsLastKeyOrCommonPrefix) {
  adapter_->hello.can.insert({"paging", "s3-listing", "next-page"});
  adapter_->answers["list"] = R"({"items": [], "prefixes": ["d/"]})";
  EXPECT_EQ(broken_by("bucket b; put b/d/f; list b delimiter=/ cursor=c"), "");
  EXPECT_EQ(broken_by("bucket b; put b/d/f; list b delimiter=/ cursor=c; next-page c"),
            "read-matches-model");
  EXPECT_EQ(adapter_->requests.back(),
            R"({"after":"d/","bucket":"b","delimiter":"/","op":"list","prefix":"","snapshot":""})");
}

TEST_F(OmRemote, AWriterMayExpireOnlyOnceItIsOldEnough) {
  adapter_->answers["step"] =
      R"({"did": "expire", "state": "done", "expired": {"writers": ["w"]}})";
  EXPECT_EQ(broken_by("bucket b; open b/k w; tick 168; step open-key-gc"), "");
  EXPECT_EQ(broken_by("bucket b; open b/k w; tick 167; step open-key-gc"), "read-matches-model");
}

TEST_F(OmRemote, AMalformedAnswerIsTheAdaptersFault) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"({"status": "nope"})", "no status nope"},
      {R"({"allocated": []})", "fewer blocks"},
      {R"({"allocated": [0]})", "positive block id"},
      {R"({"allocated": 7})", "in \"allocated\", an array"},
      {R"({"allocated": [7, 7]})", "block 7 twice"},
      {R"({"allocated": [7], "freed": [{}]})", "lacks \"blocks\""}};
  for (const auto& [answer, cause] : cases) {
    adapter_->answers["allocate"] = answer;
    EXPECT_THAT([&] { return broken_by("bucket b; put b/k"); },
                ThrowsMessage<HarnessError>(HasSubstr(cause)))
        << answer;
  }
  adapter_->hello.can.erase("list");
  EXPECT_THAT([&] { return remote(); }, ThrowsMessage<HarnessError>(HasSubstr("lacks list")));
}

TEST_F(OmRemote, SettingsKeepToTheGreeting) {
  const Subject subject = remote();
  EXPECT_EQ(subject.cannot_set("gc-batch", "2"), "");
  EXPECT_EQ(subject.cannot_set("auto-flush", "on"), "");
  EXPECT_EQ(subject.cannot_set("reclaim", "interval"), "Script 1 always has reclaim=fallback");
  EXPECT_EQ(subject.cannot_set("mpu", "v1"), "Script 1 has no setting mpu");
  for (std::uint64_t seed = 1; seed <= 50; ++seed) {
    Prng choices(seed);
    for (const auto& [key, value] : subject.draw_settings("", choices))
      EXPECT_EQ(subject.cannot_set(key, value), "");
  }
}

}  // namespace

}  // namespace reclaimsim::om::impl
