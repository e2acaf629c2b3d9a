// What a worker is doing, in memory that it shares with its parent. Each event is written before it
// is applied, with no system call, so the parent has the trace even if the worker never speaks
// again. The writes are also the worker's heartbeat.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reclaimsim/trace.h"
#include "sim/core/unchecked.h"
#include "sim/schedule/turn.h"

namespace reclaimsim {

// What came of one event.
struct Step {
  std::string reply;
  std::vector<std::string> notes;
  std::vector<schedule::Turn> turns = {};
};

struct JournalEntries {
  Trace trace = {};
  std::vector<Step> steps = {};
  std::optional<Failure> failure = {};  // if the run got as far as one
  std::vector<Unchecked> unchecked = {};
};

class Journal {
 public:
  Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  // The worker's side.
  void take_heartbeats();
  void begin(const Trace& header);
  void add_event(const Event& event);
  void add_before_last(const Event& event);
  void add_turn(const schedule::Turn& turn);
  void add_note(const std::string& line);
  void add_reply(const std::string& reply);
  void add_failure(const Failure& failure);
  void add_unchecked(const Unchecked& unchecked);

  // The parent's side. All but beats() need the worker to be idle or dead.
  [[nodiscard]] std::uint64_t beats() const;
  void clear();
  [[nodiscard]] JournalEntries read() const;

 private:
  struct Shared;
  enum class Record : char {
    header,
    event,
    event_before_last,
    turn,
    note,
    reply,
    failure,
    unchecked
  };

  void add(Record record, const auto& value);

  std::shared_ptr<Shared> shared_;
  std::string scratch_;
};

}  // namespace reclaimsim
