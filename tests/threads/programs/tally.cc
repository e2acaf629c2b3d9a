// A count in a database on a mount, with RocksDB's default Env, small memtables and all its
// threads. Two clients add to it at once. With the bug they read and write it under no lock.
#include <rocksdb/db.h>

#include <future>
#include <mutex>
#include <stdexcept>

#include "reclaimsim/recovery.h"
#include "reclaimsim/rocksdb_options.h"
#include "tests/threads/programs/small_world.h"
#include "tests/threads/programs/subjects.h"

namespace threaded {
namespace {

void require(const rocksdb::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.ToString());
}

class Tally {
 public:
  explicit Tally(bool has_bug) : has_bug_(has_bug) {
    rocksdb::Options options;
    options.create_if_missing = true;
    options.write_buffer_size = 64 << 10;
    options.level0_file_num_compaction_trigger = 2;
    options.max_file_opening_threads = 2;
    options.max_subcompactions = 2;
    require(reclaimsim::open_rocksdb(options, "/tally", database_));
  }

  int count() {
    std::string text;
    const rocksdb::Status status = database_->Get({}, "count", &text);
    if (status.IsNotFound()) return 0;
    require(status);
    return std::stoi(text);
  }

  void add() {
    std::unique_lock lock(mutex_, std::defer_lock);
    if (!has_bug_) lock.lock();
    rocksdb::WriteOptions durably;
    durably.sync = true;
    require(database_->Put(durably, "count", std::to_string(count() + 1)));
  }

  void fill() { require(database_->Put({}, std::to_string(count()), std::string(30'000, 'x'))); }
  void compact() { require(database_->CompactRange({}, nullptr, nullptr)); }

 private:
  bool has_bug_;
  std::mutex mutex_;
  std::unique_ptr<rocksdb::DB> database_;
};

class TallyWorld final : public SmallWorld {
 public:
  TallyWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : SmallWorld(setup, recorder,
                   {{"add-twice"}, {"fill"}, {"compact"}, {"crash", {"power-loss"}}}) {
    disk_.mount("/tally");
    tally_ = std::make_unique<Tally>(has_bug_);
  }

  void settle() override { serve({"compact"}); }
  [[nodiscard]] const reclaimsim::Disk* disk() const override { return &disk_; }

 private:
  std::string serve(const reclaimsim::Event& event) override {
    if (event.word == "add-twice") {
      std::future<void> other = std::async(std::launch::async, [&] { tally_->add(); });
      tally_->add();
      other.get();
      expected_ += 2;
    }
    if (event.word == "fill") tally_->fill();
    if (event.word == "compact") tally_->compact();
    if (reclaimsim::apply_fault_event(disk_, event)) {
      reclaimsim::recover(
          disk_, [&] { tally_.reset(); }, [&] { tally_ = std::make_unique<Tally>(has_bug_); });
    }
    const int count = tally_->count();
    if (count != expected_) recorder_.fail({"counts", "an addition is lost"});
    return std::to_string(count);
  }

  int expected_ = 0;
  reclaimsim::Disk disk_;
  std::unique_ptr<Tally> tally_;
};

}  // namespace

reclaimsim::Subject tally_subject() {
  reclaimsim::Subject subject = small_subject<TallyWorld>(
      "tally", {{"add-twice"}, {"fill"}, {"compact"}, reclaimsim::fault_events()[0]}, "1");
  subject.events_per_seed = 12;
  return subject;
}

}  // namespace threaded
