// The reads that no event asks for.
#include <span>

#include "properties/vsst/checks/read_matches_model.h"

namespace reclaimsim::vsst {
namespace {

// Reading all of a large store after every change would take quadratic time.
constexpr std::size_t kMostKeysAuditedWhole = 64;
constexpr std::size_t kMostRangesAudited = 4;
constexpr int kKeysAroundAnEnd = 2;

// No iterator of a trace has this name.
constexpr const char* kAuditor = "";

void audit_range(Rig& rig, const Source& source, const model::Range& range, Rig::Audit depth) {
  if (rig.interrupted() && rig.target->halt() != Halt::cannot_write) return;
  if (!check_scan(rig, source, range) || depth != Rig::Audit::full) return;
  const model::Range readable = range.within(source.span);
  std::vector<std::string> keys;
  std::vector<model::Move> seeks;
  for (auto key = rig.keys_written.lower_bound(readable.from);
       key != rig.keys_written.end() && readable.holds(*key); ++key) {
    keys.push_back(*key);
    seeks.push_back({model::Move::To::at_or_after, *key});
    if (rig.target->can(kReadsBackward)) seeks.push_back({model::Move::To::before, *key});
  }
  if (keys.empty() || rig.interrupted() || !check_gets(rig, source, keys)) return;
  if (rig.interrupted() || !rig.target->can("iterator")) return;
  model::Cursor cursor{source.span};
  if (!rig.succeeded(rig.target->open_iterator(kAuditor, source.reader, cursor.bounds),
                     "opening an iterator")) {
    return;
  }
  check_moves(rig, source, kAuditor, cursor, seeks);
  rig.succeeded(rig.target->release({Reader::Kind::iterator, kAuditor}), "closing an iterator");
}

std::vector<Source> audited_sources(const Rig& rig) {
  std::vector<Source> sources = {{{}, &rig.model.live}};
  for (const auto& [name, copy] : rig.model.snapshots) {
    sources.push_back({{Reader::Kind::snapshot, name}, &copy.contents, copy.span});
  }
  return sources;
}

model::Range around(const std::set<std::string>& keys, const std::string& key) {
  auto first = keys.lower_bound(key);
  auto end = first;
  for (int count = 0; count < kKeysAroundAnEnd; ++count) {
    if (first != keys.begin()) --first;
    if (end != keys.end()) ++end;
  }
  return {first == keys.begin() ? "" : *first,
          end == keys.end() ? std::nullopt : std::optional(*end)};
}

}  // namespace

void check_open_iterator(Rig& rig, const std::string& name) {
  model::Iterator& iterator = rig.model.iterators.at(name);
  const model::Cursor was = iterator.cursor;
  const std::size_t rows = model::rows_in(iterator.source.contents, was.bounds).size();
  std::vector<model::Move> moves = {{model::Move::To::first}};
  moves.insert(moves.end(), rows, {model::Move::To::next});
  const bool turns_round = rig.target->can(kReadsBackward);
  if (turns_round) {
    moves.push_back({model::Move::To::last});
    moves.insert(moves.end(), rows, {model::Move::To::prev});
  }
  if (was.place == model::Cursor::Place::on_key)
    moves.push_back({model::Move::To::at_or_after, was.key});
  if (was.place == model::Cursor::Place::after_last && turns_round) {
    moves.push_back({model::Move::To::last});
    moves.push_back({model::Move::To::next});
  }
  const Source source{{Reader::Kind::iterator, name}, &iterator.source.contents};
  check_moves(rig, source, name, iterator.cursor, moves);
  iterator.cursor = was;
}

void check_checkpoints(Rig& rig, std::string_view property) {
  for (const auto& [name, copy] : rig.model.checkpoints) {
    if (rig.interrupted()) return;
    check_scan(rig, {{Reader::Kind::checkpoint, name}, &copy.contents, copy.span, property}, {});
  }
}

void audit_reads(Rig& rig, Rig::Audit depth) {
  if (depth == Rig::Audit::off) return;
  for (const Source& source : audited_sources(rig)) audit_range(rig, source, {}, depth);
}

void audit_changes(Rig& rig, const std::vector<model::Range>& touched) {
  if (rig.audit == Rig::Audit::off || rig.keys_written.size() <= kMostKeysAuditedWhole) {
    audit_reads(rig, rig.audit);
    return;
  }
  std::set<std::string> ends;
  for (const auto& range : std::span(touched).first(std::min(touched.size(), kMostRangesAudited))) {
    ends.insert({range.from, range.to.value_or(range.from)});
  }
  for (const Source& source : audited_sources(rig)) {
    for (const std::string& end : ends) {
      audit_range(rig, source, around(rig.keys_written, end), rig.audit);
    }
  }
}

}  // namespace reclaimsim::vsst
