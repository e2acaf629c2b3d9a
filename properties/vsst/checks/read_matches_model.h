// read-matches-model: every get, scan and iterator position equals the model's.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

// Something to read from, beside what the model says it holds.
struct Source {
  Reader reader;
  const model::Contents* expected;
  model::Range span = {};  // outside it, nothing is promised
  std::string_view property = "read-matches-model";
};

// Absent if the model has no such reader.
std::optional<Source> find_source(const Rig& rig, const Reader& reader);

// The latest of the allowed states that differ least from what was found.
const model::Contents& nearest(std::span<const model::Contents> allowed,
                               const model::Contents& found);

// These return what the store gave, and nothing if the read failed.
std::optional<std::vector<std::optional<std::string>>> check_gets(
    Rig& rig, const Source& source, const std::vector<std::string>& keys);
std::optional<std::vector<model::Row>> check_scan(Rig& rig, const Source& source,
                                                  const model::Range& range);
std::optional<std::vector<std::optional<model::Row>>> check_moves(
    Rig& rig, const Source& source, const std::string& iterator, model::Cursor& cursor,
    const std::vector<model::Move>& moves);

// audit.cc

// Reads all of an iterator, and puts it back where it was.
void check_open_iterator(Rig& rig, const std::string& name);
void check_checkpoints(Rig& rig, std::string_view property);

// Scans the live keys and every snapshot. A full audit also gets and seeks each key ever written.
void audit_reads(Rig& rig, Rig::Audit depth);
// The same at the run's own depth, but a large store only around the ends of what was `touched`.
void audit_changes(Rig& rig, const std::vector<model::Range>& touched);

}  // namespace reclaimsim::vsst
