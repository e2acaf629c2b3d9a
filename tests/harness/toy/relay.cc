#include "reclaimsim/adapter.h"
#include "tests/harness/toy/mishaps.h"

namespace reclaimsim::toy {
namespace {

class RelayWorld final : public World {
 public:
  RelayWorld(std::shared_ptr<Adapter> adapter, const Setup& setup, Recorder& recorder)
      : adapter_(std::move(adapter)), recorder_(recorder) {
    adapter_->open(setup);
  }

  std::string apply(const Event& event) override {
    std::string reply = adapter_->call(
        {{"op", event.arguments[0]}},
        [](const nlohmann::json& answer) { return answer.at("reply").get<std::string>(); });
    if (reply == "wrong") recorder_.fail({"right", "the answer is wrong"});
    return reply;
  }

  void settle() override {}

  [[nodiscard]] std::vector<Event> enabled() const override { return {{"send", {"ping"}}}; }

 private:
  std::shared_ptr<Adapter> adapter_;
  Recorder& recorder_;
};

}  // namespace

Subject relay_subject() {
  return {.name = "relay",
          .events = {{"send", {name_field("OP")}}},
          .events_per_seed = 5,
          .open = [](const Setup&, Recorder&) -> std::unique_ptr<World> {
            throw InputError("it needs --against");
          },
          .against =
              [](const std::shared_ptr<Adapter>& adapter) {
                Subject subject = relay_subject();
                subject.open = [adapter](const Setup& setup, Recorder& recorder) {
                  return std::make_unique<RelayWorld>(adapter, setup, recorder);
                };
                subject.cannot = [adapter](const Event& event) {
                  return event.argument(0) != "fly" || adapter->can("fly") ? "" : "it cannot fly";
                };
                return subject;
              }};
}

}  // namespace reclaimsim::toy
