#include "properties/rocksdb/program/program.h"

#include <rocksdb/version.h>

#include <algorithm>

#include "properties/rocksdb/target/script.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using Statements = std::vector<std::string>;

// A file of support/, and the words by which a scenario shows that it needs it.
struct Support {
  std::string_view text;
  std::vector<std::string_view> signs;
};

std::vector<Support> all_support() {
#include "properties/rocksdb/program/support.inc"
  return {{k_basics, {""}},
          {k_append, {"<Append>"}},
          {k_filter, {"HarmlessFilter"}},
          {k_iterators, {"open_iterator("}},
          {k_files,
           {"enable_deletions(", "tables(", "expect_all_in(", "expect_at_most(",
            "expect_no_open_file("}},
          {k_everywhere, {"_everywhere("}},
          {k_upkeep, {"list_files(", "hold_briefly("}},
          {k_families, {"checkpoint_maker(", "_family("}},
          {k_backups, {"open_backups("}},
          {k_states, {"read_state("}},
          {k_copies, {"open_copy("}},
          {k_prepares, {"excuse_prepares("}},
          {k_faults, {"FaultyFiles"}}};
}

bool is_fault_event(const Event& event) { return event.word == "crash" || event.word == "fault"; }

// Nothing in it can end the comment, or join the next line to it.
std::string as_comment(std::string_view text) {
  std::string comment = "//";
  if (!text.empty()) comment += ' ';
  for (const char byte : text) {
    const bool is_plain = byte >= ' ' && byte <= '~' && byte != '\\';
    comment += is_plain ? std::string(1, byte)
                        : fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
  }
  return comment + (comment.ends_with("?\?/") ? ".\n" : "\n");
}

std::string indented_statements(const Statements& statements, std::string_view margin) {
  std::string text;
  for (const std::string& statement : statements) {
    text += margin;
    for (const char letter : statement) {
      text += letter;
      if (letter == '\n') text += margin;
    }
    text += '\n';
  }
  return text;
}

// What ran inside a job comes first, since the program must have it ready by then.
std::string statements_of(std::span<const std::string> notes) {
  Statements own;
  std::vector<std::pair<std::string, Statements>> inside_jobs;
  Statements* current = &own;
  for (const std::string& note : notes) {
    if (note.starts_with(Script::kLine)) {
      current->push_back(note.substr(Script::kLine.size()));
    } else if (note.starts_with(Script::kRewrap)) {
      current->back().replace(0, current->back().find('('), note.substr(Script::kRewrap.size()));
    } else if (note.starts_with(Script::kEnterJob)) {
      current =
          &inside_jobs.emplace_back(note.substr(Script::kEnterJob.size()), Statements()).second;
    } else if (note == Script::kDrop) {
      current->pop_back();
    } else if (note == Script::kLeaveJob) {
      current = &own;
    }
  }
  std::string text;
  for (const auto& [job, statements] : inside_jobs) {
    text += fmt::format("  inside_next(Inside::{}, [] {{\n{}  }});\n", job,
                        indented_statements(statements, "    "));
  }
  return text + indented_statements(own, "  ");
}

// What real files do not have, in a failure that may need it. Empty if there is none.
std::string limit_of_real_files(const Trace& trace) {
  const auto has = [&](std::string_view kind) {
    return std::ranges::any_of(trace.events, [&](const Event& event) {
      return is_fault_event(event) && event.argument(0) == kind;
    });
  };
  if (has("sync-error")) return "A failed sync loses no bytes here.";
  return has("power-loss") ? "A power loss keeps every name here, synced or not." : "";
}

std::string head_comment(const Trace& trace, const std::optional<Failure>& failure) {
  const std::string release = rocksdb::GetRocksVersionAsString();
  std::vector<std::string> lines;
  if (failure) {
    lines = {fmt::format("On RocksDB {}, this trace breaks {}:", release, failure->property),
             "  " + failure->message.substr(0, 2000)};
  } else {
    lines = {fmt::format("On RocksDB {}, this trace passes.", release)};
  }
  lines.emplace_back();
  const std::string text = print_trace(trace);
  for (std::size_t start = text.find('\n') + 1; start < text.size();) {
    const std::size_t end = text.find('\n', start);
    lines.push_back("  " + text.substr(start, end - start));
    start = end + 1;
  }
  lines.insert(
      lines.end(),
      {"", "The program does the same on real files. Start at scenario(), at the end.", "",
       "  g++ -std=c++20 scenario.cc -lrocksdb -pthread && ./a.out", "",
       "It exits 1 if the failure shows, with the expected and the actual result, and 0 if not.",
       "With --debug it runs in one process, has no limit on time, and keeps its files."});
  if (const std::string limit = limit_of_real_files(trace); failure && !limit.empty()) {
    lines.push_back(limit + " A failure that needs more is beyond this program.");
  }
  std::string comment;
  for (const std::string& line : lines) comment += as_comment(line);
  return comment;
}

void check_exportable(const Trace& trace, const std::optional<Failure>& failure) {
  constexpr std::size_t kMostEvents = 2000;
  if (trace.events.empty()) throw InputError("no event of it runs");
  if (trace.events.size() > kMostEvents) {
    throw InputError(fmt::format("it has more than {} events; shrink it first", kMostEvents));
  }
  for (const Event& event : trace.events) {
    if (event.word == "corrupt")
      throw InputError("`corrupt` is beyond what a program is written for");
    if (!failure || !is_fault_event(event) || !event.options.contains("reorder")) continue;
    throw InputError(fmt::format(
        "`{}` is beyond real files: the program can cut a file short, but not reorder what is "
        "unsynced",
        print_event(event)));
  }
}

// Each step lists all rows, and past some length the harness keeps no more notes.
void check_length(std::span<const std::vector<std::string>> notes) {
  constexpr std::size_t kMostBytes = 16 << 20;
  std::size_t bytes = 0;
  for (const std::vector<std::string>& each : notes) {
    for (const std::string& note : each) bytes += note.size();
  }
  if (bytes > kMostBytes) throw InputError("its program would be over 16 MiB; shrink it first");
}

}  // namespace

std::string write_program(const Trace& trace, std::span<const std::vector<std::string>> notes,
                          const std::optional<Failure>& failure) {
  check_exportable(trace, failure);
  check_length(notes);
  const bool has_faults = std::ranges::any_of(trace.events, is_fault_event);
  const auto writes_options = trace.settings.find("options_files");
  std::string scenario = has_faults ? fmt::format("  start(std::make_shared<FaultyFiles>({}));\n",
                                                  writes_options == trace.settings.end() ||
                                                      writes_options->second == "false")
                                    : "  start(FileSystem::Default());\n";
  // The first event also has the notes of the opening, before its own step().
  for (const std::vector<std::string>& each : notes) {
    const auto step = std::ranges::find_if(each, [](const std::string& note) {
      return note.starts_with(fmt::format("{}step(", Script::kLine));
    });
    if (step == each.end()) continue;
    scenario += statements_of({each.begin(), step}) + "\n" + statements_of({step, step + 1}) +
                statements_of({step + 1, each.end()});
  }
  std::string program = head_comment(trace, failure);
  for (const Support& support : all_support()) {
    const auto is_there = [&](std::string_view sign) {
      return scenario.find(sign) != std::string::npos;
    };
    if (std::ranges::any_of(support.signs, is_there)) program.append("\n").append(support.text);
  }
  return program + "\n// ---- The scenario\n\nvoid scenario() {\n" + scenario + "}\n";
}

}  // namespace reclaimsim::rocksdb_subject
