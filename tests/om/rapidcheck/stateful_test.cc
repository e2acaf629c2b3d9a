// RapidCheck chooses and shrinks the events, and the shared executor applies them. Beside all the
// subject's properties, a second and smaller model predicts replies and counts blocks.
#include <rapidcheck.h>
#include <rapidcheck/state.h>

#include <map>
#include <set>

#include "properties/om/subject.h"
#include "reclaimsim/run.h"
#include "tests/rapid_check.h"

namespace reclaimsim::om {
namespace {

// One flat bucket, in which every version has one block.
struct TinyBucket {
  using Versions = std::map<std::string, int, std::less<>>;  // by path

  Versions live;
  std::map<std::string, Versions, std::less<>> snapshots;
  int versions_made = 0;

  // Returns the reply, unless that is the server's own business.
  std::optional<std::string> apply(const Event& event) {
    const std::string first(event.argument(0));
    const std::string second(event.argument(1));
    if (event.word == "put") {
      live[first] = ++versions_made;
      return "ok";
    }
    if (event.word == "delete") return live.erase(first) > 0 ? "ok" : "no-such-key";
    if (event.word == "rename") return rename(first, second);
    if (event.word == "snapshot") {
      return snapshots.emplace(second, live).second ? "ok" : "snapshot-exists";
    }
    if (event.word == "delete-snapshot") {
      return snapshots.erase(second) > 0 ? "ok" : "no-such-snapshot";
    }
    if (event.word != "get") return std::nullopt;
    const auto snapshot = snapshots.find(event.option("in"));
    if (snapshot == snapshots.end()) return "no-such-snapshot";
    return snapshot->second.contains(first) ? "1 found" : "no-such-key";
  }

  std::string rename(const std::string& from, const std::string& to) {
    if (!live.contains(from)) return "no-such-key";
    if (!live.emplace(to, live.at(from)).second) return "key-exists";
    live.erase(from);
    return "ok";
  }

  [[nodiscard]] std::size_t referenced_blocks() const {
    std::set<int> referenced;
    for (const auto& [path, version] : live) referenced.insert(version);
    for (const auto& [name, shown] : snapshots) {
      for (const auto& [path, version] : shown) referenced.insert(version);
    }
    return referenced.size();
  }
};

class EventCommand final : public rc::state::Command<TinyBucket, Execution> {
 public:
  explicit EventCommand(Event event) : event_(std::move(event)) {}

  EventCommand() {
    RapidChoices choices;
    const std::string key = choices.one_of({"b/k", "b/m", "b/x"});
    const std::string snapshot = choices.one_of({"s1", "s2", "s3"});
    const std::string service = choices.one_of({"key-gc", "deep-clean", "snapshot-gc"});
    event_ = choices.one_of<Event>({
        {"put", {key}},
        {"put", {key}},
        {"delete", {key}},
        {"rename", {key, key == "b/k" ? "b/m" : "b/k"}},
        {"snapshot", {"b", snapshot}},
        {"delete-snapshot", {"b", snapshot}},
        {"get", {key}, {{"in", snapshot}}},
        {"flush"},
        {"step", {service}},
        {"step",
         {service == "snapshot-gc" ? "key-gc" : service},
         {{"until", choices.one_of({"filter", "validate", "submit"})}}},
        {"step", {"snapshot-gc"}, {{"until", "move"}}},
        {"server", {choices.one_of({"new", "old"})}},
        choices.one_of<Event>({{"settle"}, {"crash"}, {"crash", {"power-loss"}}}),
    });
  }

  void apply(TinyBucket& bucket) const override { bucket.apply(event_); }

  void run(const TinyBucket& before, Execution& execution) const override {
    const std::string reply = execution.apply(event_);
    if (event_.word == "settle") {
      execution.apply({"expect", {"blocks", std::to_string(before.referenced_blocks())}});
    }
    if (const auto& failure = execution.failure()) {
      RC_FAIL(failure->property + ": " + failure->message);
    }
    RC_ASSERT(reply == TinyBucket(before).apply(event_).value_or(reply));
  }

  void show(std::ostream& out) const override { out << print_event(event_); }

 private:
  Event event_;
};

void run_stateful_case(const Subject& om, const char* store) {
  RapidChoices choices;
  const Values settings = {{"store", store},
                           {"reclaim", choices.one_of({"interval", "fallback"})},
                           {"gc-batch", choices.one_of({"1000", "1"})}};
  Execution execution(om, {.subject = om.name, .settings = settings});
  execution.apply({"bucket", {"b"}});
  auto commands =
      *rc::state::gen::commands(TinyBucket(), rc::state::gen::execOneOfWithArgs<EventCommand>());
  commands.push_back(std::make_shared<const EventCommand>(Event{"settle"}));
  rc::state::runAll(commands, TinyBucket(), execution);
}

TEST(OmRapidCheck, AnySequenceOfCommandsMatchesTheModel) {
  const Subject om = subject();
  check_seeded(100, [&] { run_stateful_case(om, "memory"); });
  check_seeded(10, [&] { run_stateful_case(om, "rocksdb"); });
}

}  // namespace
}  // namespace reclaimsim::om
