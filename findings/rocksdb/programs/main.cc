// rocksdb_programs [FINDING...] runs the named programs, or all, and prints a line for each. It
// exits 1 if one shows its bug, and 2 if one cannot run.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <iostream>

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
    const int code = WEXITSTATUS(status);
    if (code == kBehaves || code == kShows || code == kCannotRun) return static_cast<Result>(code);
    std::cout << "BUG: it exits with " << code << '\n';  // as a sanitizer does on a crash
    return kShows;
  }
  std::cout << "BUG: " << (WTERMSIG(status) == SIGALRM ? "it hangs" : strsignal(WTERMSIG(status)))
            << '\n';
  return kShows;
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
  Result worst = kBehaves;
  for (const auto& group : {read_programs(), compaction_programs(), leak_programs(),
                            sync_programs(), copy_programs(), log_programs(), error_programs(),
                            transaction_programs(), race_programs(), format_programs()}) {
    for (const Program& program : group) {
      if (argc > 1 && std::erase(wanted, program.finding) == 0) continue;
      worst = std::max(worst, run_apart(program));
    }
  }
  for (const std::string& name : wanted) std::cerr << "no program for " << name << '\n';
  if (!wanted.empty() || worst == kCannotRun) return 2;
  return worst == kShows ? 1 : 0;
}
