#include "sim/adapter/client.h"

#include <fmt/core.h>
#include <poll.h>

#include <algorithm>
#include <ranges>
#include <set>
#include <sstream>

#include "sim/adapter/adapter_process.h"
#include "sim/adapter/answer_text.h"
#include "sim/adapter/greeting.h"
#include "sim/adapter/guarded_world.h"
#include "sim/search/death.h"
#include "sim/search/executor.h"
#include "sim/search/worker.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

using nlohmann::json;

// A program gets this long at least to say hello, and to open its first world.
constexpr Seconds kHelloLimit{5};
constexpr Seconds kFirstOpenLimit{120};
// A process that restarts a world may take so many times as long as the first took to open one.
constexpr int kStartUpAllowance = 4;
constexpr std::string_view kStopRequest = R"({"op":"stop"})";
constexpr std::size_t kShownLogLines = 20;

std::string excerpt(std::string_view line) {
  constexpr std::size_t kShownBytes = 400;
  return printable(line.substr(0, kShownBytes)) + (line.size() > kShownBytes ? "..." : "");
}

Failure crash_failure(const std::string& text) {
  Failure failure{.property = std::string(kNoAbort), .message = {}};
  std::istringstream lines(text);
  std::getline(lines, failure.message);
  failure.message.insert(0, "the system crashed: ");
  for (std::string line; failure.story.size() < kShownLogLines && std::getline(lines, line);) {
    std::ranges::replace(line, '\t', ' ');
    failure.story.push_back(line);
  }
  return failure;
}

class Client : public Adapter {
 public:
  Client(std::string program, Seconds hang_limit)
      : program_(std::move(program)), hang_limit_(hang_limit) {}
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;

  ~Client() override {
    constexpr int kMostWaitMs = 10'000;
    stop();
    disk_.reset();
    presence_.writer.close();
    pollfd keepers{.fd = presence_.reader.number(), .events = POLLIN, .revents = 0};
    while (poll(&keepers, 1, kMostWaitMs) < 0 && errno == EINTR) {
    }
  }

  void greet() {
    const json answer = start();
    try {
      greeting_ = read_greeting(answer);
    } catch (const std::invalid_argument& error) {
      malformed(error.what());
    }
  }

  void stop() { process_.reset(); }

  // Workers are forked from here, and must share neither a process nor a directory.
  void prepare_for_workers() {
    if (greeting_.disk) start();  // which shows whether the disk works here
    stop();
    disk_.reset();
  }

  // Nothing that the system still does is the world's doing.
  void freeze_disk() {
    if (disk_) disk_->detach();
  }

  // A line of log in JSON passes for an answer, and each later answer then belongs to the request
  // before. That shows for certain only at the end of input, as a line left over. So the process is
  // ended before a failure is believed, unless one that sent the same members was found in step.
  void check_in_step() {
    if (!is_running() || std::ranges::includes(trusted_members_, members_)) return;
    const std::string surplus = process_->surplus_line(std::max(hang_limit_, kHelloLimit));
    if (!surplus.empty()) {
      malformed("it wrote more lines than it had requests, and " + cited(surplus) +
                " is left over; a log belongs on standard error");
    }
    trusted_members_.merge(members_);
    stop();
  }

  [[nodiscard]] const Greeting& greeting() const override { return greeting_; }

  json open(const Setup& setup) override {
    setup_ = setup;
    if (disk_ && disk_->needs_restart()) {
      disk_->detach();
      let_go_of_files();
    }
    const auto request = [&] {
      if (disk_) disk_->begin_world();
      if (disk_ && can(kNeedsNoOptionsFiles)) disk()->refuse_options_files();
      return with_setup({{"op", "open"}});
    };
    if (is_running() && worlds_opened_ != greeting_.worlds) {
      try {
        process_->log().clear();
        json answer = exchange(request(), hang_limit_);
        ++worlds_opened_;
        return answer;
      } catch (const SystemFailure&) {  // NOLINT(bugprone-empty-catch)
        // That may be the previous world's doing, so a new process decides.
      }
    }
    start();
    const Clock::time_point started = Clock::now();
    json answer = exchange(request(), std::max(hang_limit_, kFirstOpenLimit));
    first_open_time_ = Clock::now() - started;
    worlds_opened_ = 1;
    return answer;
  }

  json call(const json& request) override {
    if (disk_ && request.value("op", "") == "restart") return restart(request);
    if (outage().is_dead) return json::object();
    if (!process_) throw HarnessError("the adapter is called with no world open");
    return exchange(request, call_limit());
  }

  [[nodiscard]] std::shared_ptr<Disk> disk() const override {
    return disk_ ? disk_->disk() : nullptr;
  }
  [[nodiscard]] Outage outage() const override {
    Outage now = disk_ ? disk_->outage() : Outage();
    now.is_gone = now.is_dead && !is_running();
    return now;
  }

 private:
  [[nodiscard]] bool is_running() const { return process_ && !process_->was_killed(); }

  // The shrinker of a hang gives its candidates less time.
  [[nodiscard]] Seconds call_limit() const {
    return hang_limit_of_this_worker().value_or(hang_limit_);
  }

  [[nodiscard]] json with_setup(json request) const {
    request["settings"] = setup_.settings;
    request["bug"] = setup_.bug;
    if (disk_) request["directory"] = disk_->directory();
    return request;
  }

  void let_go_of_files() {
    if (is_running() && can(kStops)) {
      const json answer = exchange({{"op", "stop"}}, call_limit());
      if (answer.value("stopped", json()) == true) return;
    }
    stop();
  }

  json restart(const json& request) {
    std::vector<std::string> losses;
    if (disk_->needs_restart()) {
      let_go_of_files();
      losses = disk_->restart();
    } else {
      disk_->note_clean_restart();
    }
    Seconds limit = call_limit();
    if (!is_running()) {
      start();
      worlds_opened_ = 1;
      limit += kStartUpAllowance * first_open_time_;
    }
    json answer;
    try {
      answer = exchange(with_setup(request), limit);
    } catch (const SystemFailure& error) {
      Failure failure = error.failure();
      for (const std::string& loss : losses | std::views::reverse) {
        failure.story.insert(failure.story.begin(), "The fault " + loss + '.');
      }
      throw SystemFailure(failure);
    }
    json& notes = answer["notes"];
    if (notes.is_null()) notes = json::array();
    if (notes.is_array()) {
      const json lines = losses;
      notes.insert(notes.begin(), lines.begin(), lines.end());
    }
    return answer;
  }

  // Whether the system's end is the doing of a fault. Many exit on a disk error by design, or wait
  // for the disk, and that is then a kill like any other.
  bool ends_by_fault(bool has_hung) {
    const Outage now = outage();
    const bool is_by_design = has_hung ? disk_ && disk_->is_failing() : !can(kSurvivesErrors);
    if (!now.is_dead && !(now.met_error && is_by_design)) return false;
    if (!now.is_dead && !has_hung && last_request_ != kStopRequest) {
      Recorder::unchecked(std::string(kNoAbort),
                          "the system ended itself after a disk error, which counts as a kill "
                          "unless `can` has `survives-errors`");
    }
    stop();
    disk()->heal();
    disk()->strike({.kind = Fault::Kind::kill});
    return true;
  }

  json start() {
    process_.reset();
    if (greeting_.disk && !disk_) {
      disk_ = std::make_unique<AdapterDisk>(presence_.writer, [this](bool must_kill) {
        if (process_ && (must_kill || !can(kStops))) process_->kill();
      });
    }
    process_ = std::make_unique<AdapterProcess>(
        program_, disk_ ? disk_->lifeline() : presence_.writer, disk_.get());
    worlds_opened_ = 0;
    members_.clear();
    try {
      return exchange({{"op", "hello"}, {"protocol", kProtocolVersion}},
                      std::max(hang_limit_, kHelloLimit));
    } catch (const SystemFailure& crash) {
      throw HarnessError(describe("did not start: " + printable(crash.what())));
    }
  }

  json exchange(const json& request, Seconds limit) {
    try {
      last_request_ = request.dump();
    } catch (const json::exception& error) {
      throw HarnessError(std::string("a request cannot be written as JSON: ") + error.what());
    }
    last_answer_.clear();
    AdapterProcess::Answer answer = process_->ask(last_request_, limit);
    using End = AdapterProcess::Answer::End;
    const bool is_in_world = worlds_opened_ > 0;
    if (answer.end != End::answered) {
      if (is_in_world && answer.end != End::garbled && ends_by_fault(answer.end == End::hung)) {
        return json::object();
      }
      give_up(answer);
    }
    last_answer_ = disk_ ? disk_->relative(std::move(answer.text)) : std::move(answer.text);
    try {
      json parsed = parse_answer(last_answer_);
      const bool is_alarm = alarm_in(parsed, "error") || alarm_in(parsed, "crash");
      if (is_alarm && is_in_world && ends_by_fault(false)) return json::object();
      if (const auto error = alarm_in(parsed, "error"))
        throw HarnessError(describe("reports a fault of its own: " + excerpt(*error)));
      if (const auto crash = alarm_in(parsed, "crash")) fail(crash_failure(*crash));
      for (const auto& member : parsed.items()) members_.insert(member.key());
      return parsed;
    } catch (const std::invalid_argument& error) {
      malformed(error.what());
    }
  }

  [[noreturn]] void give_up(const AdapterProcess::Answer& answer) {
    using End = AdapterProcess::Answer::End;
    if (answer.end == End::garbled) malformed(answer.text);
    const bool hung = answer.end == End::hung;
    if (worlds_opened_ == 0) {
      throw HarnessError(
          describe("did not start: it " +
                   (hung ? "gave no answer in time; does it flush its output after each line?"
                         : answer.text)));
    }
    fail(death_failure(hung ? kNoHang : kNoAbort, hung ? answer.text : "the system " + answer.text,
                       process_->log().last_lines(), {}));
  }

  [[noreturn]] void fail(const Failure& failure) {
    stop();
    if (disk_) disk_->audit();
    throw SystemFailure(failure);
  }

  std::string describe_malformed(std::string_view cause) override {
    return describe("gave a malformed answer: " +
                    printable(with_members_at_fault(cause, last_answer_)));
  }

  // Also ends the process, which cannot be trusted with another request.
  std::string describe(const std::string& what) {
    std::string text = fmt::format("the adapter {} {}\n  request: {}", printable(program_), what,
                                   excerpt(last_request_));
    if (!last_answer_.empty()) text += "\n  answer:  " + excerpt(last_answer_);
    const std::vector<std::string> log =
        process_ ? process_->log().last_lines() : std::vector<std::string>();
    if (!log.empty()) text += "\n  the end of its log:";
    for (const std::string& line : std::span(log).last(std::min(log.size(), kShownLogLines))) {
      text += "\n    " + excerpt(line);
    }
    stop();
    return text;
  }

  std::string program_;
  Seconds hang_limit_;
  Greeting greeting_;
  Pipe presence_;  // every keeper holds its writing end, whichever worker started it
  std::unique_ptr<AdapterDisk> disk_;
  std::unique_ptr<AdapterProcess> process_;
  Setup setup_;
  Seconds first_open_time_{};
  std::uint64_t worlds_opened_ = 0;  // on this process
  std::string last_request_;
  std::string last_answer_;
  std::set<std::string> members_;  // of this process's answers
  std::set<std::string> trusted_members_;
};

const Subject& subject_named_by(Client& client, std::span<const Subject> subjects) {
  std::vector<std::string> names;
  for (const Subject& subject : subjects) {
    if (!subject.against) continue;
    if (subject.name == client.greeting().subject) return subject;
    names.push_back(subject.name);
  }
  client.malformed(unknown_word("subject", client.greeting().subject, names));
}

}  // namespace

Subject subject_against(const std::string& program, std::span<const Subject> subjects,
                        Seconds hang_limit) {
  const auto client = std::make_shared<Client>(program, hang_limit);
  client->greet();
  Subject subject;
  try {
    subject = subject_named_by(*client, subjects).against(client);
  } catch (const json::exception& error) {
    client->malformed(error.what());
  }
  client->prepare_for_workers();
  subject.open = [client, open = subject.open](const Setup& setup, Recorder& recorder) {
    return std::make_unique<GuardedWorld>(open(setup, recorder), [client, &recorder] {
      // Only a worker gives verdicts. The picture still needs the process after the failure.
      if (!recorder.failed() || !hang_limit_of_this_worker()) return;
      client->freeze_disk();
      client->check_in_step();
    });
  };
  subject.system = client->greeting().system + " " + client->greeting().release;
  subject.repeats = client->greeting().repeats;
  return subject;
}

}  // namespace reclaimsim
