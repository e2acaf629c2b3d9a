#include "properties/vsst/own/claims.h"

#include <algorithm>

namespace reclaimsim::vsst {
namespace {

void add_files(const Levels& levels, Claims::Files& files) {
  for (const Level& level : levels) {
    for (const TablePointer& table : level) files.insert(table->backing->number);
  }
}

}  // namespace

std::optional<Claims::Threat> Claims::threat_of(const Span& excise, const ReadView& latest) const {
  const auto is_final = [](const auto& snapshot) { return snapshot.second.is_final; };
  if (std::ranges::all_of(snapshots_, is_final)) return std::nullopt;
  Threat threat;
  for (const Level& level : latest.version->levels()) {
    for (const TablePointer& table : level) threat.cuts_a_table |= table->bounds.overlaps(excise);
  }
  // The excise may flush the memtable, and cut that table.
  const std::optional<Span> in_memory = latest.memtable->bounds();
  if (!threat.cuts_a_table && !(in_memory && in_memory->overlaps(excise))) return std::nullopt;
  add_files(latest.version->levels(), threat.files);
  return threat;
}

void Claims::excised(const Threat& threat) {
  for (auto& [name, claim] : snapshots_) {
    if (claim.is_final) continue;
    claim.files.insert(threat.files.begin(), threat.files.end());
    claim.is_final = threat.cuts_a_table;
  }
}

void Claims::open_iterator(const std::string& name, const Reader& source, const Levels& latest) {
  Claim claim = source.kind == Reader::Kind::snapshot ? snapshots_.at(source.name) : Claim();
  if (!claim.is_final) add_files(latest, claim.files);
  iterators_[name] = {std::move(claim.files), true};
}

void Claims::release(const Reader& reader) {
  if (reader.kind == Reader::Kind::snapshot) snapshots_.erase(reader.name);
  if (reader.kind == Reader::Kind::iterator) iterators_.erase(reader.name);
}

bool Claims::cover(FileNumber file) const {
  const auto has_it = [&](const auto& reader) { return reader.second.files.contains(file); };
  return std::ranges::any_of(snapshots_, has_it) || std::ranges::any_of(iterators_, has_it);
}

void Claims::fingerprint(Hasher& hasher) const {
  for (const auto* readers : {&snapshots_, &iterators_}) {
    for (const auto& [name, claim] : *readers) {
      hasher.add(claim.is_final ? "final" : "open");
      hasher.add(claim.files.size());
      for (const FileNumber file : claim.files) hasher.add(raw(file));
    }
  }
}

}  // namespace reclaimsim::vsst
