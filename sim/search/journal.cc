#include "sim/search/journal.h"

#include <atomic>
#include <cstring>

#include "sim/core/heartbeat.h"
#include "sim/search/shared_memory.h"
#include "sim/search/wire.h"

namespace reclaimsim {

struct Journal::Shared {
  std::atomic<std::uint64_t> beats = 0;
  std::atomic<std::size_t> size = 0;
  char bytes[std::size_t{256} << 20U];
};

Journal::Journal() : shared_(shared_with_children<Shared>()) {}

void Journal::take_heartbeats() { send_heartbeats_to(shared_->beats); }

void Journal::add(Record record, const auto& value) {
  scratch_.clear();
  wire::write(scratch_, record);
  wire::write(scratch_, value);
  const std::size_t size = shared_->size.load(std::memory_order_relaxed);
  // Notes and turns come without bound, and must leave room for the events.
  const bool is_unbounded = record == Record::note || record == Record::turn;
  if (is_unbounded && size + scratch_.size() > sizeof shared_->bytes / 2) return;
  if (size + scratch_.size() > sizeof shared_->bytes) {
    throw HarnessError("the run is too long to record");
  }
  std::memcpy(shared_->bytes + size, scratch_.data(), scratch_.size());
  shared_->size.store(size + scratch_.size(), std::memory_order_release);
  // An endless loop that writes notes is still a hang.
  if (!is_unbounded) shared_->beats.store(beats() + 1, std::memory_order_relaxed);
}

void Journal::begin(const Trace& header) {
  clear();
  add(Record::header, header);
}

void Journal::add_event(const Event& event) { add(Record::event, event); }
void Journal::add_before_last(const Event& event) { add(Record::event_before_last, event); }
void Journal::add_turn(const schedule::Turn& turn) { add(Record::turn, turn); }
void Journal::add_note(const std::string& line) { add(Record::note, line); }
void Journal::add_reply(const std::string& reply) { add(Record::reply, reply); }
void Journal::add_failure(const Failure& failure) { add(Record::failure, failure); }
void Journal::add_unchecked(const Unchecked& unchecked) { add(Record::unchecked, unchecked); }

std::uint64_t Journal::beats() const { return shared_->beats.load(std::memory_order_relaxed); }

void Journal::clear() { shared_->size.store(0, std::memory_order_release); }

JournalEntries Journal::read() const {
  JournalEntries entries;
  auto& [trace, steps, failure, unchecked] = entries;
  std::string_view bytes(shared_->bytes, shared_->size.load(std::memory_order_acquire));
  while (!bytes.empty()) {
    const auto record = wire::read<Record>(bytes);
    if (record == Record::header) {
      trace = wire::read<Trace>(bytes);
    } else if (record == Record::event) {
      trace.events.push_back(wire::read<Event>(bytes));
      steps.emplace_back();
    } else if (record == Record::event_before_last) {
      trace.events.insert(trace.events.end() - 1, wire::read<Event>(bytes));
      steps.emplace(steps.end() - 1);
    } else if (record == Record::turn) {
      auto turn = wire::read<schedule::Turn>(bytes);
      if (!steps.empty()) steps.back().turns.push_back(std::move(turn));
    } else if (record == Record::failure) {
      failure = wire::read<Failure>(bytes);
    } else if (record == Record::unchecked) {
      unchecked.push_back(wire::read<Unchecked>(bytes));
    } else {
      auto text = wire::read<std::string>(bytes);
      if (steps.empty()) continue;  // noted while the world was opening
      if (record == Record::reply) {
        steps.back().reply = std::move(text);
      } else {
        steps.back().notes.push_back(std::move(text));
      }
    }
  }
  return entries;
}

}  // namespace reclaimsim
