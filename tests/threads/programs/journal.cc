// A log with group commit: requests append, and a thread syncs for all of them. With the bug it
// counts as synced also what was appended while it synced.
#include <fcntl.h>
#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "reclaimsim/recovery.h"
#include "tests/threads/programs/small_world.h"
#include "tests/threads/programs/subjects.h"

namespace threaded {
namespace {

class Journal {
 public:
  explicit Journal(bool has_bug) : has_bug_(has_bug) {
    const int directory = open("/journal", O_RDONLY);
    fsync(file_);
    fsync(directory);
    close(directory);
    durable_ = written_ = lseek(file_, 0, SEEK_END);
    syncer_ = std::jthread([this](const std::stop_token& stop) { sync_until(stop); });
  }

  ~Journal() {
    syncer_ = {};
    close(file_);
  }

  void append() {
    const std::lock_guard lock(mutex_);
    written_ += write(file_, "x", 1);
    changed_.notify_all();
  }

  off_t durable() {
    const std::lock_guard lock(mutex_);
    return durable_;
  }

 private:
  void sync_until(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [&] { return durable_ < written_; })) {
      const off_t covered = written_;
      lock.unlock();
      fdatasync(file_);
      lock.lock();
      durable_ = has_bug_ ? written_ : covered;
    }
  }

  bool has_bug_;
  int file_ = open("/journal/log", O_CREAT | O_WRONLY | O_APPEND, 0600);
  std::mutex mutex_;
  std::condition_variable_any changed_;
  off_t written_ = 0;
  off_t durable_ = 0;
  std::jthread syncer_;
};

class JournalWorld final : public SmallWorld {
 public:
  JournalWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : SmallWorld(setup, recorder, {{"append"}, {"crash", {"power-loss"}}}) {
    disk_.mount("/journal");
    journal_.emplace(has_bug_);
  }

  void settle() override { serve({"crash", {"power-loss"}}); }
  [[nodiscard]] const reclaimsim::Disk* disk() const override { return &disk_; }

 private:
  std::string serve(const reclaimsim::Event& event) override {
    const off_t promised = journal_->durable();
    if (event.word == "append") journal_->append();
    if (!reclaimsim::apply_fault_event(disk_, event)) return "ok";
    reclaimsim::recover(disk_, [&] { journal_.reset(); }, [&] { journal_.emplace(has_bug_); });
    if (journal_->durable() < promised) recorder_.fail({"durable", "a synced record is gone"});
    return "recovered";
  }

  reclaimsim::Disk disk_;
  std::optional<Journal> journal_;
};

}  // namespace

reclaimsim::Subject journal_subject() {
  return small_subject<JournalWorld>("journal", {{"append"}, reclaimsim::fault_events()[0]}, "3");
}

}  // namespace threaded
