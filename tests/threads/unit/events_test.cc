// What each of the harness's events does, and what a crash does to threads.
#include <dlfcn.h>
#include <rocksdb/db.h>

#include <mutex>
#include <optional>
#include <thread>

#include "reclaimsim/recovery.h"
#include "reclaimsim/rocksdb_options.h"
#include "sim/schedule/function_name.h"
#include "tests/threads/unit/fixture.h"

namespace threads_test {
namespace {

// Every ten seconds it takes three steps, each under the lock.
class Stepper {
 public:
  explicit Stepper(int& steps) : steps_(steps) {}

  int steps() {
    const std::lock_guard lock(mutex_);
    return steps_;
  }

 private:
  [[gnu::noinline]] void take_step() {
    const std::lock_guard lock(mutex_);
    ++steps_;
  }

  int& steps_;
  std::mutex mutex_;
  std::jthread thread_{[this](const std::stop_token& stop) {
    for (std::this_thread::sleep_for(10s); !stop.stop_requested();
         std::this_thread::sleep_for(10s)) {
      for (int step = 0; step < 3; ++step) take_step();
    }
  }};
};

class StepperWorld : public reclaimsim::World {
 public:
  std::string apply(const reclaimsim::Event& event) override {
    if (event.word == "abandon") reclaimsim::abandon(std::move(stepper_));
    return std::to_string(stepper_ ? stepper_->steps() : steps_);
  }
  void settle() override {}
  [[nodiscard]] std::vector<reclaimsim::Event> enabled() const override { return {{"count"}}; }

 private:
  int steps_ = 0;
  std::unique_ptr<Stepper> stepper_ = std::make_unique<Stepper>(steps_);
};

class Events : public Threads {
 protected:
  void expect_replies(const std::string& trace) {
    const Verdict verdict = replay(subject_, trace);
    EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
    EXPECT_EQ(report_["unchecked"], Json::array());
  }

  Subject subject_{.name = "stepper",
                   .events = {{"count"}, {"abandon"}},
                   .open = [](const auto&, auto&) { return std::make_unique<StepperWorld>(); },
                   .threads = true};
};

TEST_F(Events, TimePassesOnlyWhenTheTraceSays) {
  expect_replies(R"(count reply=0
                    pass-time ms=9000
                    count reply=0
                    pass-time until=t1 reply="1 s passed"
                    count reply=3
                    pass-time
                    pass-time ms=20000
                    count reply=12
                    pass-time until=t9 reply="no such timer")");
}

TEST_F(Events, APauseHoldsAtItsVisitUntilItIsResumed) {
  expect_replies(R"(pause-thread t1 at=unlock in=take_step visit=2
                    pass-time ms=60000
                    count reply=2
                    resume-thread t1 reply=resumed
                    count reply=3
                    resume-thread t1 reply="not paused")");
}

TEST_F(Events, SettlingEndsAPause) {
  expect_replies(
      "pause-thread t1 at=lock in=Stepper::take_step\npass-time\ncount reply=0\nsettle\n"
      "count reply=3");
}

TEST_F(Events, APausedMainLetsTheNamedThreadGoFirst) {
  expect_replies(
      "pause-thread t1 at=lock\npass-time\npause-thread main at=lock next=t1\n"
      "count reply=3");
}

TEST_F(Events, APauseThatNeverComesIsNamed) {
  const Verdict verdict = replay(subject_, "pause-thread t1 in=renamed_since\npass-time");
  EXPECT_EQ(verdict.exit_status, 0);
  EXPECT_THAT(verdict.output, HasSubstr("`pause-thread t1 in=renamed_since` never took effect"));
}

TEST_F(Events, TheThreadsOfAnAbandonedServiceNeverRunAgain) {
  expect_replies("pass-time\nabandon\npass-time ms=60000\ncount reply=3");
}

TEST_F(Events, TheirWordsAreOnlyForSubjectsWithThreads) {
  EXPECT_EQ(replay(subject_that_runs([] {}, false), "pass-time").exit_status, 2);
  subject_.events.push_back({"pass-time"});
  EXPECT_THAT(replay(subject_, "count").output, HasSubstr("declares the event pass-time"));
}

TEST_F(Threads, ADetachedThreadDiesWithItsProcess) {
  expect_to_hold([] {
    reclaimsim::Disk disk;
    const auto has_run_on = std::make_shared<bool>(false);
    std::thread([has_run_on] {
      std::this_thread::sleep_for(1min);
      *has_run_on = true;
    }).detach();
    disk.strike({});
    disk.restart();
    std::this_thread::sleep_for(1h);
    insist(!*has_run_on, "it outlived the kill");
  });
}

void flush_in_the_background() {
  reclaimsim::Disk disk;
  rocksdb::Options options;
  options.create_if_missing = true;
  options.write_buffer_size = 64 << 10;
  reclaimsim::make_deterministic(options, disk);
  std::unique_ptr<rocksdb::DB> database;
  insist(reclaimsim::open_rocksdb(options, "/db", database).ok(), "open");
  for (const char* key : {"a", "b", "c"}) {
    insist(database->Put({}, key, std::string(50'000, 'x')).ok(), "put");
  }
  disk.run_background_jobs();
  std::vector<rocksdb::LiveFileMetaData> tables;
  database->GetLiveFilesMetaData(&tables);
  insist(!tables.empty(), "a full memtable was not flushed");
}

TEST_F(Threads, OnADisksEnvRocksDbKeepsItsOptionsAndItsThreads) {
  expect_to_hold(flush_in_the_background, "1..12");
}

TEST_F(Threads, ASyncPointIsAPlace) {
  if (dlsym(RTLD_DEFAULT, "_ZN7rocksdb9SyncPoint11GetInstanceEv") == nullptr) {
    GTEST_SKIP() << "this RocksDB has no sync points";
  }
  const Verdict verdict = replay(subject_that_runs(flush_in_the_background),
                                 "pause-thread rocksdb2 at=sync-point in=FlushJob::Start\n"
                                 "pause-thread rocksdb1 at=sync-point in=FlushJob::Start\ngo");
  EXPECT_THAT(verdict.output, HasSubstr("was paused at the sync point FlushJob::Start"));
}

TEST(PlaceNames, LeaveOutAllButScopesAndName) {
  using reclaimsim::schedule::plain_function_name;
  EXPECT_EQ(plain_function_name("gc_loop"), "gc_loop");
  EXPECT_EQ(plain_function_name("operator()"), "lambda");
  EXPECT_EQ(plain_function_name("take<std::mutex>"), "take");
  EXPECT_EQ(plain_function_name("_ZNK12_GLOBAL__N_15Store3getB5cxx11Ei.isra.0.cold"), "Store::get");
  EXPECT_EQ(plain_function_name("_Z4takeISt5mutexEPKcRT_"), "take");
  EXPECT_EQ(plain_function_name("_ZZNK5Store3putEvENKUlvE_clEv"), "Store::put::lambda");
  EXPECT_EQ(plain_function_name("_ZZN5Store3putEvENK3$_0clEv"), "Store::put::lambda");
  EXPECT_EQ(plain_function_name("_ZN5StorelsEi"), "Store::operator<<");
  EXPECT_EQ(
      plain_function_name("_ZNSt6thread11_State_implINS_8_InvokerISt5tupleIJZN5StoreC4EiiEUlvE_"
                          "EEEEE6_M_runEv"),
      "Store::Store::lambda");
}

}  // namespace
}  // namespace threads_test
