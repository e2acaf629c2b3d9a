#include "properties/rocksdb/world/world.h"

#include <fmt/format.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/writing.h"
#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/explain/view.h"
#include "properties/rocksdb/search/generator.h"
#include "properties/rocksdb/target/files.h"
#include "properties/rocksdb/target/scripted_options.h"
#include "properties/rocksdb/target/steady_picks.h"
#include "properties/rocksdb/world/settle.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

class RocksWorld final : public World {
 public:
  RocksWorld(const Setup& setup, Recorder& recorder) : rig_(setup, recorder) {
    if (rig_.config.is("options_files", "false")) rig_.disk.refuse_options_files();
    Status status = rig_.open(Opening::Mode::create);
    if ((status.IsInvalidArgument() || status.IsNotSupported()) && has_users_options_) {
      throw InputError("RocksDB refuses these options: " + status.ToString());
    }
    if (status.ok()) status = sync_directory(rig_.env(), "/");
    if (!status.ok()) throw HarnessError("RocksDB creates no database: " + status.ToString());
    rig_.history.bypass([&](model::Store& store) {
      for (const auto& family : rig_.primary->families()) store.families[family.first];
    });
    rig_.families_agree = rig_.config.logs() || rig_.config.is("atomic_flush", "true");
  }

  void keep_script() { rig_.script.record_to(&rig_.recorder); }

  std::string apply(const Event& event) override {
    begin(event);
    if (event.options.contains("during")) {
      waiting_.push_back({rig_.event, event});
      return fmt::format("waits for a {}", event.option("during"));
    }
    const Operation& operation = operations().of(event.word);
    const std::uint64_t operations_before = rig_.disk.operations();
    if (operation.traits == Jobs::run_deferred_events) {
      // Threads that start inside a job run freely, and the engine has some.
      const auto backs_up = [](const Waiting& each) { return each.event.word == "backup"; };
      if (std::ranges::any_of(waiting_, backs_up)) open_backup_engine(rig_);
      rig_.midway = [this](Job job) { run_waiting(job); };
    }
    std::string reply = perform(rig_, event);
    rig_.midway = nullptr;
    if (rig_.recorder.failed()) return reply;

    if (rig_.iterators.empty()) rig_.release_retired();
    const bool only_read = operation.spec.role == EventSpec::Role::check;
    if (!rig_.disk.struck()) {
      note_files(rig_);
      if (rig_.disk.operations() > operations_before + 2) check_live_files(rig_);
      if (!only_read) audit();
    }
    while (rig_.disk.struck() && !rig_.recorder.failed()) go_on_after_fault();
    return reply;
  }

  void settle() override {
    begin({"settle"});
    waiting_.clear();
    settle_rig(rig_);
  }

  [[nodiscard]] std::vector<Event> enabled() const override {
    return {{"put", {"a"}},    {"merge", {"a"}}, {"delete", {"a"}}, {"delete-range", {"a", "b"}},
            {"ingest", {"a"}}, {"flush"},        {"compact-range"}, {"crash", {"power-loss"}}};
  }

  [[nodiscard]] Generator generator(std::string_view, Choices& swarm) const override {
    return make_generator(rig_, swarm);
  }
  [[nodiscard]] const Disk* disk() const override { return &rig_.disk; }
  [[nodiscard]] View view() const override { return view_of(rig_); }

 private:
  struct Waiting {
    std::uint64_t number;
    Event event;
  };

  void begin(const Event& event) {
    rig_.event = ++events_;
    rig_.compactions = 0;
    if (rig_.script) script_step(event);
    rig_.journal.begin(rig_.recorder, event);
  }

  void turn_to(std::uint64_t event) {
    rig_.event = event;
    rig_.journal.turn_to(kit::EventNumber{event});
  }

  // A note belongs to an event, so the first also tells how the database was made.
  void script_step(const Event& event) {
    Script& script = rig_.script;
    if (events_ == 1) {
      const auto enumerator = [&](std::string_view setting) {
        std::string word(rig_.config.word(setting));
        std::ranges::replace(word, '-', '_');
        return Code{word};
      };
      script_options(script, rig_.config, rig_.disk);
      std::vector<std::string> families;
      for (const auto& family : rig_.primary->families()) families.push_back(family.first);
      script.line("first_families = {};", families);
      script.line("kind = Transactions::{};", enumerator("transactions"));
      script.line("multi_get_form = MultiGetForm::{};", enumerator("multi_get"));
      script.line("usual_reading = {};", rig_.primary->reading());
      script.call("db.open(Mode::create, {}, {})", Path{kDirectory}, Path{rig_.wal_directory()});
    }
    script.line("step({});", fmt::format("{}: {}", events_, print_event(event)));
  }

  void audit() {
    if (rig_.config.is("audit", "rarely") || rig_.recorder.failed()) return;
    // Reading all of a large store after every event would take quadratic time. So each event then
    // pays for some reads, and all is read once that is paid for.
    constexpr std::size_t kMostReadsAlways = 1000;
    constexpr std::size_t kReadsPerEvent = 50;
    const std::size_t reads = rig_.keys.size() * (1 + rig_.snapshots.size());
    if (reads > kMostReadsAlways && reads > kReadsPerEvent * (audits_put_off_ + 1)) {
      if (audits_put_off_++ == 0) {
        Recorder::unchecked("read-matches-model",
                            "the store is large, so all of it is read only after some events");
      }
      return;
    }
    rig_.auditing = std::exchange(audits_put_off_, 0) == 0;
    check_reads(rig_);
    rig_.auditing = false;
  }

  void go_on_after_fault() {
    recover_from_fault(rig_);
    if (rig_.disk.struck()) return;  // the next fault, which gets its own recovery
    // Or nobody could say whether the next recovery may bring them back.
    const Writes writes = std::exchange(rig_.failed_writes, {});
    if (!writes.empty() && !rig_.recorder.failed()) {
      rig_.recorder.note("the failed write is tried again");
      write(rig_, writes, false);
      if (rig_.disk.struck()) return;
    }
    note_files(rig_);
    audit();
  }

  // A stalled call would wait for the job that it is inside, where another thread would not.
  [[nodiscard]] bool may_stall(Job job) const {
    constexpr std::uint64_t kMoreThanARunWrites = 64 << 20;
    return std::ranges::any_of(rig_.primary->families(), [&](const auto& family) {
      const rocksdb::Options options = rig_.db().GetOptions(family.second);
      std::uint64_t memtables = 0;
      rig_.db().GetIntProperty(family.second, rocksdb::DB::Properties::kNumImmutableMemTable,
                               &memtables);
      const bool may_switch =
          options.max_total_wal_size > 0 && options.max_total_wal_size < kMoreThanARunWrites;
      if (job == Job::flush && may_switch) ++memtables;
      // The universal style counts each lower level as a table.
      std::size_t tables = 0;
      for (const auto& level : rig_.primary->layout(family.second).levels) {
        tables += level.level == 0 ? level.files.size() : std::size_t{!level.files.empty()};
      }
      constexpr std::size_t kMostFlushesInAnEvent = 2;
      return std::cmp_greater_equal(memtables, options.max_write_buffer_number) ||
             std::cmp_greater_equal(tables + memtables + kMostFlushesInAnEvent,
                                    options.level0_slowdown_writes_trigger);
    });
  }

  // Stands for another thread, which gets to run while the job is about to install its output.
  void run_waiting(Job job) {
    if (std::exchange(inside_job_, true)) return;
    const std::string_view word = job == Job::flush ? "flush" : "compaction";
    std::erase_if(waiting_, [&](const Waiting& each) {
      if (each.event.option("during") != word || rig_.disk.struck() || rig_.recorder.failed() ||
          (has_users_options_ && may_stall(job))) {
        return false;
      }
      rig_.recorder.probe(job == Job::flush ? "event-inside-flush" : "event-inside-compaction");
      note_files(rig_);
      rig_.journal.happened(fmt::format("event {} runs inside a {}", each.number, word));
      ++rig_.events_midway;
      turn_to(each.number);
      rig_.script.enter_job(word);
      rig_.script.line("// event {}", each.number);
      const std::string reply = perform(rig_, each.event);
      rig_.script.leave_job();
      rig_.recorder.note(fmt::format("inside a {}, event {}: {}", word, each.number, reply));
      note_files(rig_);
      turn_to(events_);
      return true;
    });
    inside_job_ = false;
  }

  Rig rig_;
  bool has_users_options_ = rig_.config.has_users_options();
  std::uint64_t events_ = 0;
  std::size_t audits_put_off_ = 0;
  std::vector<Waiting> waiting_;
  bool inside_job_ = false;
};

}  // namespace

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder) {
  make_picks_steady();
  return std::make_unique<RocksWorld>(setup, recorder);
}

std::unique_ptr<World> open_scripted_world(const Setup& setup, Recorder& recorder) {
  if (setup.number("clients") > 1) {
    throw InputError("a trace with several clients cannot be exported: a program has no scheduler");
  }
  if (const Config config(setup.settings); config.has_timestamps() || config.has_columns()) {
    throw InputError("timestamps and wide columns are beyond what a program is written for");
  }
  make_picks_steady();
  auto world = std::make_unique<RocksWorld>(setup, recorder);
  world->keep_script();
  return world;
}

}  // namespace reclaimsim::rocksdb_subject
