// A worker that sleeps when it has no letters. With the bug it looks, lets go of the lock, and only
// then waits.
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>

#include "tests/threads/programs/small_world.h"
#include "tests/threads/programs/subjects.h"

namespace threaded {
namespace {

class Mailbox {
 public:
  explicit Mailbox(bool has_bug) : has_bug_(has_bug), worker_([this] { deliver(); }) {}

  ~Mailbox() {
    std::unique_lock lock(mutex_);
    is_closed_ = true;
    lock.unlock();
    changed_.notify_one();
    worker_.join();
  }

  std::future<void> post() {
    const std::lock_guard lock(mutex_);
    changed_.notify_one();
    return letters_.emplace_back().get_future();
  }

 private:
  void deliver() {
    std::unique_lock lock(mutex_);
    while (!is_closed_) {
      for (; !letters_.empty(); letters_.pop_front()) letters_.front().set_value();
      if (has_bug_) {
        lock.unlock();
        lock.lock();
      }
      if (!is_closed_) changed_.wait(lock);
    }
  }

  bool has_bug_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::promise<void>> letters_;
  bool is_closed_ = false;
  std::thread worker_;
};

class MailboxWorld final : public SmallWorld {
 public:
  MailboxWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : SmallWorld(setup, recorder, {{"post"}, {"await"}}) {}

  void settle() override { serve({"await"}); }

 private:
  std::string serve(const reclaimsim::Event& event) override {
    if (event.word == "post") receipts_.push_back(mailbox_.post());
    if (event.word == "await") {
      for (std::future<void>& receipt : std::exchange(receipts_, {})) receipt.get();
    }
    return "ok";
  }

  Mailbox mailbox_{has_bug_};
  std::vector<std::future<void>> receipts_;
};

}  // namespace

reclaimsim::Subject mailbox_subject() {
  return small_subject<MailboxWorld>("mailbox", {{"post"}, {"await"}}, "3");
}

}  // namespace threaded
