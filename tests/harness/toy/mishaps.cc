#include "tests/harness/toy/mishaps.h"

#include <rocksdb/env.h>

#include <chrono>
#include <csignal>
#include <filesystem>
#include <thread>

#include "reclaimsim/disk.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::toy {
namespace {

// Their bodies differ, so that the compiler keeps them apart.
[[gnu::noinline]] void fault_while_dented(int& calls) {
  std::raise(SIGSEGV);
  calls += 1;
}

[[gnu::noinline]] void fault_while_whole(int& calls) {
  std::raise(SIGSEGV);
  calls += 2;
}

class MishapWorld final : public World {
 public:
  MishapWorld(const Setup& setup, Recorder& recorder)
      : risky_(setup.text("mode") == "risky"), recorder_(recorder) {
    if (setup.text("mode") == "unopenable") throw std::runtime_error("no such mode here");
  }

  std::string apply(const Event& event) override {
    static int in_this_process = 0;
    if (event.word == "dent" || (event.word == "scratch" && risky_)) damaged_ = true;
    if (event.word == "scratch" && risky_) recorder_.note("the scratch goes deep");
    // Only the first to try it in a directory is harmed.
    if (event.word == "once" && std::filesystem::create_directory("tried")) damaged_ = true;
    if (event.word == "check" || event.word == "check-and-segfault") settle();
    if (event.word.ends_with("segfault"))
      damaged_ ? fault_while_dented(in_this_process) : fault_while_whole(in_this_process);
    if (event.word == "sleep")
      sleep(to_number(event.argument(0)), event.option("progress") == "yes");
    if (event.word == "blind") Recorder::unchecked("intact", "the <lights> are out");
    if (event.word == "overflow") throw InputError("over the limit of 3 things");
    if (event.word == "write" &&
        !rocksdb::WriteStringToFile(disk_.env(), "x", "/file", true).ok()) {
      damaged_ = true;
    }
    if (event.word == "thread") {
      std::thread([] {}).join();
      return std::to_string(++in_this_process);
    }
    apply_fault_event(disk_, event);
    return "ok";
  }

  void settle() override {
    if (damaged_) recorder_.fail({"intact", "it is damaged"});
  }

  [[nodiscard]] std::vector<Event> enabled() const override { return {}; }

  [[nodiscard]] Generator generator(std::string_view focus, Choices& swarm) const override {
    if (focus == "threads") return [](Choices&) { return Event{"thread"}; };
    if (focus == "blind") return [](Choices&) { return Event{"blind"}; };
    if (focus == "naps") return [](Choices&) { return Event{"sleep", {"1000"}}; };
    if (focus == "two-ways") {
      return [harm = swarm.one_of({"dent", "scratch"})](Choices& choices) {
        return Event{choices.below(4) == 0 ? harm : "noise"};
      };
    }
    return [](Choices& choices) {
      if (choices.below(100) == 0) return Event{"scratch"};
      return Event{choices.one_of({"noise", "check", "dent"})};
    };
  }

  [[nodiscard]] const Disk* disk() const override { return &disk_; }

 private:
  static void sleep(std::uint64_t milliseconds, bool with_progress) {
    for (std::uint64_t slept = 0; slept < milliseconds; slept += 10) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
      if (with_progress) Recorder::progress();
    }
  }

  bool risky_;
  bool damaged_ = false;
  Recorder& recorder_;
  Disk disk_;
};

}  // namespace

Subject mishaps_subject() {
  Subject subject{
      .name = "mishaps",
      .events = fault_events(),
      .settings = {{choice_field("mode", {"plain", "risky", "unopenable"}), "plain"},
                   {number_field("size", 0, 100), "0"}},
      .probes = {"never-reached"},
      .focuses = {{"threads", ""}, {"as-ever", ""}, {"blind", ""}, {"two-ways", ""}, {"naps", ""}},
      .events_per_seed = 60,
      .open = [](const Setup& setup, Recorder& recorder) {
        return std::make_unique<MishapWorld>(setup, recorder);
      }};
  for (const char* word : {"noise", "check", "dent", "scratch", "segfault", "check-and-segfault",
                           "overflow", "write", "thread", "blind", "once"}) {
    subject.events.push_back({word});
  }
  subject.events.push_back(
      {"sleep", {number_field("MS", 0, 60'000)}, {choice_field("progress", {"no", "yes"})}});
  return subject;
}

}  // namespace reclaimsim::toy
