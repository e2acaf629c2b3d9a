#include "properties/rocksdb/clients/world.h"

#include <fmt/format.h>

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/clients/checks.h"
#include "properties/rocksdb/clients/search.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/target/files.h"
#include "properties/rocksdb/target/steady_heap.h"
#include "properties/rocksdb/target/steady_picks.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

constexpr std::uint64_t kMicrosecondsInAMinute = 60'000'000;

void refuse_what_clients_cannot_check(const Config& config) {
  if (config.header_word("write_path").starts_with("unordered")) {
    throw InputError(
        "with several clients, unordered writes promise no one order that the model could check");
  }
}

class SharedWorld final : public World {
 public:
  SharedWorld(const Setup& setup, Recorder& recorder) : rig_(setup, recorder) {
    refuse_what_clients_cannot_check(rig_.config);
    if (rig_.config.is("options_files", "false")) rig_.disk.refuse_options_files();
    Status status = rig_.open(Opening::Mode::create);
    if (status.IsInvalidArgument() || status.IsNotSupported()) {
      throw InputError("RocksDB refuses these options: " + status.ToString());
    }
    if (status.ok()) status = sync_directory(rig_.env(), "/");
    if (!status.ok()) throw HarnessError("RocksDB creates no database: " + status.ToString());
    model::ExposedStore empty;
    for (const auto& [name, handle] : rig_.instance->give_up_families()) {
      rig_.lives[name] = std::make_shared<FamilyLife>(FamilyLife{name, name});
      rig_.adopt(handle);
      empty.store.families[name];
    }
    rig_.history.restart({empty});
  }

  std::string apply(const Event& event) override {
    if (!begin(event)) return "failed";
    const ClientCall* const call = find_client_call(event.word);
    for (const auto& option : event.options) {
      if (call != nullptr ? call->takes(option.first) : option.first != "without") continue;
      return leave_out(fmt::format("{} {}=", event.word, option.first));
    }
    if (call != nullptr) return hand_over(*call, event);
    if (event.word == "reopen") return reopen();
    if (is_error(event) && rig_.config.is("transactions", "write-unprepared")) {
      return refused("such a transaction asserts, as it is deleted, that its rollback is written");
    }
    if (is_set(event, "next")) return leave_out("fault next=");
    if (!apply_fault_event(rig_.disk, event)) return leave_out(event.word);
    if (rig_.disk.struck()) recover_from_strike();
    return "ok";
  }

  void settle() override {
    rig_.clients.wait_for_all();
    rig_.disk.disarm();
    if (!begin({"settle"})) return;
    if (rig_.is_past_error) {
      rig_.disk.advance_clock(kMicrosecondsInAMinute);
      rig_.judge("Resume", rig_.db().Resume());
      reopen();
      if (rig_.recorder.failed()) return;
    }
    rig_.release_handles();
    for (; rig_.deletions_disabled > 0; --rig_.deletions_disabled) {
      rig_.judge("EnableFileDeletions", enable_file_deletions(rig_.db()));
    }
    wait_for_jobs();
    // A file that a Get was the last to hold is deleted by the next job.
    for (const Event& event : {Event{"put", {"settled"}}, Event{"flush"}}) {
      serve(*find_client_call(event.word),
            {event, kit::EventNumber{rig_.recorder.event_number()}, serial_});
    }
    wait_for_jobs();
    check_all_reads(rig_);
    check_shared_files(rig_);
    if (!rig_.recorder.failed()) reopen();
  }

  [[nodiscard]] std::vector<Event> enabled() const override {
    std::vector<Event> events;
    const std::vector<Client> idle = rig_.clients.idle();
    if (idle.empty()) return events;
    events = {{"put", {"a"}}, {"get", {"a"}}, {"ingest", {"a"}}, {"flush"}, {"compact-range"}};
    for (Event& event : events)
      event.options["client"] = std::to_string(static_cast<std::size_t>(idle[0]));
    return events;
  }

  [[nodiscard]] Generator generator(std::string_view, Choices& swarm) const override {
    return make_client_generator(rig_, swarm);
  }
  [[nodiscard]] const Disk* disk() const override { return &rig_.disk; }

 private:
  // Looks at what the earlier events have left, since they may have ended after apply() did.
  bool begin(const Event& event) {
    rig_.journal.begin(rig_.recorder, event);
    ++serial_;
    rig_.compactions = 0;
    if (std::exchange(may_have_changed_, false) && !rig_.disk.struck()) audit();
    if (rig_.disk.struck()) can_go_on() ? go_on_past_error() : recover_from_strike();
    // Each call that failed may yet take effect, which doubles the orders to try.
    constexpr std::size_t kMostCallsInDoubt = 5;
    if (rig_.calls_in_doubt > kMostCallsInDoubt && !rig_.recorder.failed()) reopen();
    return !rig_.recorder.failed();
  }

  void audit() {
    if (!rig_.clients.all_idle()) return;
    if (!rig_.config.is("audit", "rarely") || rig_.history.states().size() > 1)
      check_all_reads(rig_);
  }

  static std::string leave_out(const std::string& what) {
    Recorder::unchecked("events", fmt::format("`{}` does nothing among several clients", what));
    return refused("it is for one client");
  }

  std::string hand_over(const ClientCall& call, const Event& event) {
    const std::size_t client = event.number("client", 1);
    if (client > rig_.clients.size()) return refused("no such client");
    const Request request{event, kit::EventNumber{rig_.recorder.event_number()}, serial_};
    rig_.clients.hand(Client{client}, [this, &call, request] { serve(call, request); });
    return fmt::format("handed to t{}", client);
  }

  void serve(const ClientCall& call, Request request) {
    if (rig_.disk.struck() || rig_.recorder.failed()) return;
    for (const std::string_view other : rig_.kinds_under_way) rig_.recorder.tally(call.kind, other);
    const auto under_way = rig_.kinds_under_way.insert(call.kind);
    request.family = rig_.family(family_of(request.event));
    const std::string reply = request.family ? call.run(rig_, request) : refused("no such family");
    rig_.kinds_under_way.erase(under_way);
    may_have_changed_ = may_have_changed_ || call.kind != "read";
    if (!rig_.recorder.narrating()) return;
    rig_.recorder.note(fmt::format("{} returns: {}", rig_.journal.cite(request.number), reply));
  }

  // Only opening again tells what became of an interrupted transaction.
  [[nodiscard]] bool can_go_on() const {
    const Fault fault = *rig_.disk.struck();
    const bool is_error =
        fault.kind == Fault::Kind::io_error || fault.kind == Fault::Kind::disk_full;
    return is_error && fault.on == Fault::On::changes && rig_.config.is("after_error", "resume") &&
           !rig_.config.transactional();
  }

  void go_on_past_error() {
    rig_.tell(to_words(*rig_.disk.struck()) + " passes");
    rig_.disk.heal();
    rig_.is_past_error = true;
  }

  void recover_from_strike() {
    rig_.tell("the database is opened again after " + to_words(*rig_.disk.struck()));
    reopen_and_check(rig_);
  }

  std::string reopen() {
    rig_.clients.wait_for_all();
    check_options_stay(rig_);
    reopen_and_check(rig_);
    return "ok";
  }

  // Time passes only while every thread waits, and a job waits for time only at a rate limiter.
  void wait_for_jobs() {
    using Properties = rocksdb::DB::Properties;
    for (std::uint64_t running = 1; running > 0;) {
      rig_.disk.advance_clock(kMicrosecondsInAMinute);
      std::uint64_t flushes = 0;
      rig_.db().GetIntProperty(Properties::kNumRunningFlushes, &flushes);
      rig_.db().GetIntProperty(Properties::kNumRunningCompactions, &running);
      running += flushes;
    }
  }

  std::uint64_t serial_ = 0;
  bool may_have_changed_ = false;
  SharedRig rig_;  // last, since its clients use the rest until it goes
};

}  // namespace

bool has_clients(const Setup& setup) { return setup.text("clients") != "1"; }

std::unique_ptr<World> open_shared_world(const Setup& setup, Recorder& recorder) {
  make_picks_steady();
  make_heap_steady();
  return std::make_unique<SharedWorld>(setup, recorder);
}

}  // namespace reclaimsim::rocksdb_subject
