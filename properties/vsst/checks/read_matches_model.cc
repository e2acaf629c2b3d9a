#include "properties/vsst/checks/read_matches_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "properties/vsst/explain/read_story.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

bool was_read(Rig& rig, const Source& source, const Result& result) {
  if (result.error.empty()) return rig.succeeded(result, "a read", source.property);
  return rig.succeeded(result, "a read of " + shown_reader(source.reader), source.property);
}

void report_wrong_read(Rig& rig, const Source& source, const std::string& key,
                       std::string message) {
  if (rig.recorder.failed()) return;
  rig.recorder.fail(
      {std::string(source.property), std::move(message), story_of_read(rig, source.reader, key)});
}

std::optional<std::string> value_in(const model::Contents& contents, const std::string& key) {
  const auto found = contents.find(key);
  return found == contents.end() ? std::nullopt : std::optional(found->second);
}

void report_wrong_row(Rig& rig, const Source& source, std::string_view read,
                      const std::optional<model::Row>& wanted,
                      const std::optional<model::Row>& found) {
  // The story is about the row that should not be there, or else the one that was skipped.
  const bool is_stray =
      found && (!wanted || value_in(*source.expected, found->first) != found->second);
  report_wrong_read(rig, source, (is_stray ? found : wanted).value_or(model::Row()).first,
                    fmt::format("{} of {}: expected {}, got {}", read, shown_reader(source.reader),
                                shown_row(wanted), shown_row(found)));
}

void compare_rows(Rig& rig, const Source& source, std::string_view read,
                  const std::vector<model::Row>& wanted, const std::vector<model::Row>& found) {
  const auto [one, other] = std::ranges::mismatch(wanted, found);
  if (one == wanted.end() && other == found.end()) return;
  report_wrong_row(rig, source, read, one == wanted.end() ? std::nullopt : std::optional(*one),
                   other == found.end() ? std::nullopt : std::optional(*other));
}

std::string shown_move(const model::Move& move) {
  if (move.to == model::Move::To::at_or_after) return "seek to " + shown_key(move.key);
  return move.to == model::Move::To::before ? "backward seek to " + shown_key(move.key) : "move";
}

}  // namespace

const model::Contents& nearest(std::span<const model::Contents> allowed,
                               const model::Contents& found) {
  const auto distance = [&](const model::Contents& state) {
    std::vector<model::Row> different;
    std::ranges::set_symmetric_difference(state, found, std::back_inserter(different));
    return different.size();
  };
  return *std::min_element(
      allowed.rbegin(), allowed.rend(),
      [&](const auto& one, const auto& other) { return distance(one) < distance(other); });
}

std::optional<Source> find_source(const Rig& rig, const Reader& reader) {
  if (reader.kind == Reader::Kind::live) return Source{reader, &rig.model.live};
  if (reader.kind == Reader::Kind::iterator) {
    const auto found = rig.model.iterators.find(reader.name);
    if (found == rig.model.iterators.end()) return std::nullopt;
    return Source{reader, &found->second.source.contents, found->second.source.span};
  }
  const auto& copies =
      reader.kind == Reader::Kind::snapshot ? rig.model.snapshots : rig.model.checkpoints;
  const auto found = copies.find(reader.name);
  if (found == copies.end()) return std::nullopt;
  return Source{reader, &found->second.contents, found->second.span};
}

std::optional<std::vector<std::optional<std::string>>> check_gets(
    Rig& rig, const Source& source, const std::vector<std::string>& keys) {
  auto [result, values] = rig.target->get(source.reader, keys);
  if (!was_read(rig, source, result)) return std::nullopt;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const std::optional<std::string> expected = value_in(*source.expected, keys[index]);
    if (values[index] == expected) continue;
    report_wrong_read(rig, source, keys[index],
                      fmt::format("get {} from {}: expected {}, got {}", shown_key(keys[index]),
                                  shown_reader(source.reader), shown_value(expected),
                                  shown_value(values[index])));
  }
  return std::move(values);
}

std::optional<std::vector<model::Row>> check_scan(Rig& rig, const Source& source,
                                                  const model::Range& range) {
  const model::Range readable = range.within(source.span);
  auto [result, scan] = rig.target->scan(source.reader, readable);
  if (!was_read(rig, source, result)) return std::nullopt;
  std::vector<model::Row> expected = model::rows_in(*source.expected, readable);
  compare_rows(rig, source, "forward scan", expected, scan.forward);
  std::ranges::reverse(expected);
  if (rig.target->can(kReadsBackward))
    compare_rows(rig, source, "backward scan", expected, scan.backward);
  return std::move(scan.forward);
}

std::optional<std::vector<std::optional<model::Row>>> check_moves(
    Rig& rig, const Source& source, const std::string& iterator, model::Cursor& cursor,
    const std::vector<model::Move>& moves) {
  auto [result, rows] = rig.target->move(iterator, moves);
  if (!was_read(rig, source, result)) return std::nullopt;
  for (std::size_t index = 0; index < moves.size(); ++index) {
    const std::optional<model::Row> expected = cursor.move(*source.expected, moves[index]);
    if (rows[index] == expected) continue;
    report_wrong_row(rig, source, shown_move(moves[index]), expected, rows[index]);
  }
  return std::move(rows);
}

}  // namespace reclaimsim::vsst
