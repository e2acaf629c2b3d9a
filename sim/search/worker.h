// Runs jobs in a child process, so that an abort or a hang in the code under test comes back as a
// failure like any other, with its trace. One child serves many jobs; a new one is forked when it
// has died.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "sim/search/backtrace.h"
#include "sim/search/job.h"
#include "sim/search/process.h"
#include "sim/search/watchdog.h"

namespace reclaimsim {

constexpr Seconds kDefaultHangLimit{10};

// How often a failure gets to come back, on a system that does not repeat itself.
constexpr std::uint64_t kTriesOfUnrepeatable = 5;

// In a worker's process, its limit, for code that watches a process of its own. Else nothing.
std::optional<Seconds> hang_limit_of_this_worker();

class Worker {
 public:
  // `generation` is for the jobs that have a seed.
  explicit Worker(const Subject& subject, Seconds hang_limit = kDefaultHangLimit,
                  Generation generation = {});

  // Nothing if the program was interrupted first, or the deadline came.
  std::optional<Result> run(const Job& job, Clock::time_point deadline = Clock::time_point::max());

  // For a debugger. An abort ends this process, and nothing watches for a hang.
  Result run_in_this_process(const Job& job);

  // The next job gets a new process, and with it a new adapter.
  void retire_process() { process_.reset(); }

  // Later jobs are ended as hangs after this long; with nothing, only at the limit.
  void set_patience(std::optional<Seconds> patience) {
    patience_ = patience;
    has_lost_patience_ = false;
  }
  // Since that call.
  [[nodiscard]] bool has_lost_patience() const { return has_lost_patience_; }

  // The same in pieces, for several workers at once.
  void start(const Job& job);
  [[nodiscard]] bool busy() const { return watchdog_.has_value(); }
  // Sleeps until one of the busy workers may have finished.
  static void wait(std::span<Worker* const> workers);
  // After wait(): the result, if the job has ended.
  std::optional<Result> collect();

 private:
  void send_request();
  void complete(Result& result) const;
  Result result_of_death(std::string_view property, std::string message);

  const Subject& subject_;
  Seconds hang_limit_;
  std::optional<Seconds> patience_;
  bool has_lost_patience_ = false;
  Generation generation_;
  Backtrace backtrace_;
  Journal journal_;
  std::unique_ptr<Process> process_;
  std::optional<Watchdog> watchdog_;
  std::string request_;
  std::uint64_t jobs_served_ = 0;
  bool expects_threads_;  // the last job had them, so the next gets a process that is fit for them
  bool narrating_ = false;
  bool readable_ = false;
};

// A world that will not open even with no settings and no bug says nothing of the code under test.
// If `failed` broke before its first event, this looks for that, and then throws HarnessError.
void check_installation(const Subject& subject, const Result& failed, Seconds hang_limit);

}  // namespace reclaimsim
