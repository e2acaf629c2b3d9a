// rocksdb_programs [FINDING...] runs the named programs, or all. It exits 1 if one cannot run, or
// if on 7.8.3, 9.10.0 or 11.8.1 one does not do what docs/rocksdb-findings.md says.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <optional>

#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

enum Result { kBehaves, kShows = 10, kCannotRun };

[[noreturn]] void end_with(Result result, const std::string& line) {
  std::cout << line << '\n' << std::flush;
  _exit(result);
}

Result run_apart(const Program& program) {
  std::string directory = std::filesystem::temp_directory_path() / "rocksdb-programs-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) end_with(kCannotRun, "cannot create " + directory);
  std::cout << program.finding << ": " << std::flush;
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core = {};
    setrlimit(RLIMIT_CORE, &no_core);
    std::filesystem::current_path(directory);
    alarm(60);  // those that expect a hang set a shorter one
    const std::string wrong = program.run();
    wrong.empty() ? end_with(kBehaves, "behaves") : end_with(kShows, "BUG: " + wrong);
  }
  int status = 0;
  const bool ran = child > 0 && waitpid(child, &status, 0) == child;
  std::filesystem::remove_all(directory);
  if (!ran) return kCannotRun;
  if (WIFEXITED(status)) {
    // A sanitizer turns a crash into an exit.
    const int code = WEXITSTATUS(status);
    return code == kBehaves ? kBehaves : (code == kCannotRun ? kCannotRun : kShows);
  }
  std::cout << "BUG: " << (WTERMSIG(status) == SIGALRM ? "it hangs" : strsignal(WTERMSIG(status)))
            << '\n';
  return kShows;
}

// Nothing, if either result would do.
std::optional<bool> should_show(Program::Record record) {
  if (record == by_chance) return std::nullopt;
  const std::string release = GetRocksVersionAsString();
  const auto is_among = [&](std::initializer_list<Program::Record> records) {
    return std::ranges::count(records, record) > 0;
  };
  if (release == "7.8.3") return is_among({only_7, until_9, always});
  if (release == "9.10.0") return is_among({until_9, always, only_9, since_9});
  if (release == "11.8.1") return is_among({always, since_9, only_11});
  return std::nullopt;
}

bool is_as_recorded(const Program& program, Result result) {
  const bool shows = result == kShows;
  return result != kCannotRun && should_show(program.record).value_or(shows) == shows;
}

}  // namespace

void must(const Status& status) {
  if (!status.ok()) end_with(kCannotRun, "cannot run: " + status.ToString());
}

}  // namespace programs

int main(int argc, char** argv) {
  using namespace programs;  // NOLINT(google-build-using-namespace)
  std::vector<std::string> wanted(argv + 1, argv + argc);
  std::cout << "RocksDB " << GetRocksVersionAsString() << '\n';
  int status = 0;
  for (const auto& group :
       {read_programs(), compaction_programs(), leak_programs(), sync_programs(), copy_programs(),
        log_programs(), error_programs(), transaction_programs()}) {
    for (const Program& program : group) {
      if (argc > 1 && std::erase(wanted, program.finding) == 0) continue;
      if (is_as_recorded(program, run_apart(program))) continue;
      std::cout << "  ^ not as recorded\n";
      status = 1;
    }
  }
  for (const std::string& name : wanted) std::cerr << "no program for " << name << '\n';
  return wanted.empty() ? status : 2;
}
