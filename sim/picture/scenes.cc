#include "sim/picture/scenes.h"

#include <algorithm>

#include "reclaimsim/disk.h"
#include "sim/search/executor.h"
#include "sim/search/supervised.h"
#include "sim/search/wire.h"
#include "sim/trace/text.h"

namespace reclaimsim::picture {
namespace {

constexpr std::size_t kMostTables = 32;
constexpr std::size_t kMostColumns = 12;
constexpr std::size_t kMostRows = 50;
constexpr std::size_t kMostCellBytes = 240;
constexpr std::size_t kMostMarks = 2000;

template <typename Element>
std::span<const Element> first_few(const std::vector<Element>& all, std::size_t most) {
  return {all.data(), std::min(all.size(), most)};
}

std::vector<std::string> shown_cells(const std::vector<std::string>& cells) {
  std::vector<std::string> shown;
  for (const std::string& cell : first_few(cells, kMostColumns)) {
    shown.push_back(shortened(cell, kMostCellBytes));
  }
  return shown;
}

std::vector<Table> shown_tables(const std::vector<View::Table>& tables) {
  std::vector<Table> shown;
  for (const View::Table& whole : first_few(tables, kMostTables)) {
    Table& table = shown.emplace_back();
    table.title = shortened(whole.title, kMostCellBytes);
    table.columns = shown_cells(whole.columns);
    for (const auto& row : first_few(whole.rows, kMostRows)) table.rows.push_back(shown_cells(row));
    table.rows_left_out = whole.rows.size() - table.rows.size();
  }
  return shown;
}

void add_file_operations(const Executor& executor, View::Table& table) {
  for (const std::string& note : executor.notes()) {
    if (!note.starts_with(kFileOperationNote)) continue;
    table.rows.push_back(
        {std::to_string(executor.event_number()), note.substr(kFileOperationNote.size())});
  }
}

Scene scene_of(const World& world, View::Table file_operations) {
  View view = world.view();
  if (view.model.empty() && view.implementation.empty() && world.disk() != nullptr) {
    std::ranges::reverse(file_operations.rows);  // since a table is cut at its end
    view.implementation = {std::move(file_operations)};
  }
  Scene scene{.model = shown_tables(view.model),
              .implementation = shown_tables(view.implementation),
              .marks = {},
              .fault_armed = world.disk() != nullptr && world.disk()->armed()};
  for (const View::Item& item : view.items) {
    if (scene.marks.size() >= kMostMarks && !item.damaged) continue;
    scene.marks.push_back(
        {item.label, item.shape == View::Item::Shape::line, item.retained, item.damaged});
  }
  return scene;
}

}  // namespace

std::string shortened(std::string_view text, std::size_t most_bytes) {
  if (text.size() <= most_bytes) return printable(text);
  std::size_t cut = 0;
  while (cut < most_bytes) cut += first_character(text.substr(cut)).bytes;
  return printable(text.substr(0, cut)) + "…";
}

std::vector<Scene> take_scenes(const Subject& subject, const Trace& trace, std::size_t first,
                               std::size_t last, Seconds hang_limit) {
  // Each request moves the child's copies of these on to the next scene.
  std::optional<Executor> executor;
  View::Table file_operations{"File operations, newest first", {"event", "operation"}};
  std::size_t applied = 0;
  std::size_t wanted = first;
  Supervised child(
      [&](std::string_view, Pulse& pulse) {
        if (!executor) {
          executor.emplace(subject, trace, Observers{.narrating = true, .file_operations = true});
        }
        for (; applied < wanted; pulse.beat()) {
          executor->apply(trace.events[applied++]);
          add_file_operations(*executor, file_operations);
        }
        ++wanted;
        std::string reply;
        wire::write(reply, scene_of(executor->world(), file_operations));
        return reply;
      },
      hang_limit);

  std::vector<Scene> scenes;
  while (first + scenes.size() <= last) {
    const std::optional<Supervised::Answer> answer = child.ask({});
    if (!answer || answer->end != Supervised::Answer::End::replied) break;
    std::string_view bytes = answer->text;
    scenes.push_back(wire::read<Scene>(bytes));
  }
  return scenes;
}

}  // namespace reclaimsim::picture
