// Transfers between two accounts, beside an auditor that adds them up every hour. With the bug a
// transfer locks its source first.
#include <array>
#include <chrono>
#include <mutex>
#include <semaphore>
#include <thread>

#include "tests/threads/programs/small_world.h"
#include "tests/threads/programs/subjects.h"

namespace threaded {
namespace {

class Accounts {
 public:
  explicit Accounts(bool has_bug) : has_bug_(has_bug) {}
  ~Accounts() { closing_.release(); }

  void transfer(std::size_t from) {
    const std::size_t first = has_bug_ ? from : 0;
    const std::lock_guard outer(mutexes_[first]);
    const std::lock_guard inner(mutexes_[1 - first]);
    --balances_[from];
    ++balances_[1 - from];
  }

  [[nodiscard]] int last_total() const { return total_; }

 private:
  void audit() {
    const std::lock_guard outer(mutexes_[0]);
    const std::lock_guard inner(mutexes_[1]);
    total_ = balances_[0] + balances_[1];
  }

  bool has_bug_;
  std::array<std::mutex, 2> mutexes_;
  std::array<int, 2> balances_ = {};
  int total_ = 0;
  std::binary_semaphore closing_{0};
  std::jthread auditor_{[this] {
    while (!closing_.try_acquire_for(std::chrono::hours(1))) audit();
  }};
};

class AccountsWorld final : public SmallWorld {
 public:
  AccountsWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : SmallWorld(setup, recorder, {{"deposit"}, {"withdraw"}}) {}

  void settle() override {
    std::this_thread::sleep_for(std::chrono::hours(2));
    if (accounts_.last_total() != 0) recorder_.fail({"balanced", "money was made or lost"});
  }

 private:
  std::string serve(const reclaimsim::Event& event) override {
    accounts_.transfer(event.word == "deposit" ? 0 : 1);
    return "ok";
  }

  Accounts accounts_{has_bug_};
};

}  // namespace

reclaimsim::Subject accounts_subject() {
  return small_subject<AccountsWorld>("accounts", {{"deposit"}, {"withdraw"}}, "2");
}

}  // namespace threaded
