// The kit, as a stranger's subject uses it.
#include <gmock/gmock.h>

#include "reclaimsim/kit/history.h"
#include "reclaimsim/kit/operations.h"
#include "reclaimsim/kit/priorities.h"
#include "reclaimsim/kit/settings.h"
#include "reclaimsim/run.h"

namespace reclaimsim {
namespace {

using testing::ElementsAre;

enum class CounterTopic { basics, resets };

struct Counter {
  Recorder& recorder;
  kit::History<bool> history{recorder};  // true for what changes the count
  std::uint64_t count = 0;
};

using CounterOperation = kit::Operation<Counter, Choices>;

const kit::Operations<CounterOperation>& counter_operations() {
  const auto add = [](Counter& counter, const Event& event) {
    counter.count += to_number(event.argument(0));
    counter.history.did("adds " + event.arguments[0], true);
    counter.history.happened("the count is " + std::to_string(counter.count), true);
    return std::string("ok");
  };
  const auto reset = [](Counter& counter, const Event&) {
    counter.history.happened("nothing is reset", false);
    return std::string("ok");
  };
  static const kit::Operations<CounterOperation> kAll = {
      {{.spec = {"add", {number_field("n", 1, 9)}},
        .run = add,
        .weight = {4, {}, kit::kVital},
        .draw =
            [](Choices& choices) { return Event{"add", {std::to_string(choices.between(1, 9))}}; },
        .stand_ins = [](const Event&) { return std::vector<Event>{{"reset"}}; }},
       {{"reset"}, reset, {1, CounterTopic::resets}}}};
  return kAll;
}

class CounterWorld final : public World {
 public:
  explicit CounterWorld(Recorder& recorder) : counter_{recorder} {}

  std::string apply(const Event& event) override {
    counter_.history.begin(counter_.recorder, event);
    return counter_operations().of(event.word).run(counter_, event);
  }
  void settle() override {
    counter_.recorder.fail({"told", "", counter_.history.story([](bool adds) { return adds; }, 3)});
  }
  [[nodiscard]] std::vector<Event> enabled() const override { return {}; }
  [[nodiscard]] Generator generator(std::string_view, Choices& swarm) const override {
    return [weights = kit::Swarm(swarm).weigh(counter_operations().weights(), swarm)](
               Choices& choices) { return counter_operations().draw(weights, choices, choices); };
  }

 private:
  Counter counter_;
};

Subject counter_subject() {
  return {.name = "counter",
          .events = counter_operations().specs(),
          .settings = {{number_field("a", 0, 9), "0"},
                       {number_field("b", 0, 9), "0"},
                       {number_field("c", 0, 9), "0"}},
          .open = [](const reclaimsim::Setup&,
                     Recorder& recorder) { return std::make_unique<CounterWorld>(recorder); },
          .draw_settings = [](std::string_view,
                              Choices&) { return Values{{"a", "1"}, {"b", "1"}, {"c", "1"}}; }};
}

std::vector<std::string> counter_story(bool narrating) {
  const Subject subject = counter_subject();
  Execution run(subject, {.subject = subject.name}, narrating);
  for (const Event& event :
       std::vector<Event>{{"add", {"2"}}, {"reset"}, {"add", {"3"}}, {"settle"}})
    run.apply(event);
  return run.failure().value().story;
}

TEST(Kit, AStoryHasTheLastSentencesThatMatter) {
  EXPECT_THAT(counter_story(true),
              ElementsAre("In event 1 (`add 2`), the count is 2.", "Event 3 (`add 3`) adds 3.",
                          "Then the count is 5."));
  EXPECT_THAT(counter_story(false), ElementsAre());
}

TEST(Kit, SeedsLeaveOutTopicsButNeverWhatIsVital) {
  const Subject subject = counter_subject();
  int without_resets = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    Prng choices(seed);
    const std::vector<Event> events = generate(subject, choices).trace.events;
    EXPECT_GT(std::ranges::count(events, "add", &Event::word), 0);
    without_resets += std::ranges::count(events, "reset", &Event::word) == 0 ? 1 : 0;
  }
  EXPECT_GT(without_resets, 35);
  EXPECT_LT(without_resets, 80);
}

TEST(Kit, AWordIsDeclaredOnce) {
  const std::vector<CounterOperation> group = {{{"add"}}};
  EXPECT_THROW((kit::Operations<CounterOperation>{group, group}), std::invalid_argument);
  EXPECT_THAT(counter_operations().stand_ins({"add", {"1"}}), ElementsAre(Event{"reset"}));
  EXPECT_THAT(counter_operations().stand_ins({"settle"}), ElementsAre());
}

TEST(Kit, AnEventIsFilledOnlyIfEveryArgumentHasAValue) {
  Prng choices(1);
  kit::Swarm swarm(choices);
  swarm.option_percent("always") = swarm.option_percent("none") = 100;
  swarm.option_percent("never") = 0;
  const auto value = [](const Field& field) {
    return field.name == "none" ? std::nullopt : std::optional(field.name);
  };
  const std::vector<Field> options = {name_field("always"), name_field("never"),
                                      name_field("none")};
  EXPECT_EQ(swarm.fill({"e", {name_field("x")}, options}, choices, value),
            (Event{"e", {"x"}, {{"always", "always"}}}));
  EXPECT_EQ(swarm.fill({"e", {name_field("none")}}, choices, value), std::nullopt);
}

TEST(Kit, PrioritiesStayUntilTheyAreMoved) {
  Prng choices(1);
  kit::Priorities priorities;
  const std::int64_t first = priorities.of("a", choices);
  priorities.put_last("b");
  priorities.put_last("c");
  priorities.put_first("d");
  EXPECT_EQ(priorities.of("a", choices), first);
  EXPECT_LT(priorities.of("b", choices), first);
  EXPECT_LT(priorities.of("c", choices), priorities.of("b", choices));
  EXPECT_GT(priorities.of("d", choices), first);
}

TEST(Kit, ATargetGetsOnlyTheSettingsThatItHas) {
  Subject subject = counter_subject();
  kit::narrow_settings(subject, "T", {{"a", kit::kAnyValue}, {"b", "7"}});
  Prng choices(1);
  EXPECT_EQ(subject.draw_settings("", choices), (Values{{"a", "1"}, {"b", "7"}}));
  EXPECT_EQ(
      subject.cannot_set("a", "5") + subject.cannot_set("b", "7") + subject.cannot_set("c", "0"),
      "");
  EXPECT_EQ(subject.cannot_set("b", "5"), "T always has b=7");
  EXPECT_EQ(subject.cannot_set("c", "5"), "T has no setting c");
}

}  // namespace
}  // namespace reclaimsim
