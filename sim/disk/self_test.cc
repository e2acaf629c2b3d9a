// Shows, before any subject runs, that this program's RocksDB can be simulated. Otherwise its first
// flush would hang, and be blamed on the subject.
#include <rocksdb/db.h>

#include <string>

#include "reclaimsim/rocksdb_options.h"
#include "reclaimsim/trace.h"
#include "sim/disk/env.h"
#include "sim/disk/release.h"
#include "sim/disk/rocksdb_hooks.h"

namespace reclaimsim::disk {
namespace {

std::string release_of_headers() {
  return std::to_string(ROCKSDB_MAJOR) + '.' + std::to_string(ROCKSDB_MINOR) + '.';
}

// Empty if a wait for a flush would be known as one.
std::string try_a_flush() {
  SimulatedEnv env(std::make_shared<Volume>());
  rocksdb::Options options;
  options.env = &env;
  options.create_if_missing = true;
  options.max_file_opening_threads = 1;
  options.stats_dump_period_sec = options.stats_persist_period_sec = 0;
  std::unique_ptr<rocksdb::DB> database;
  rocksdb::Status status = open_rocksdb(options, std::string(kTrialDatabase), database);
  if (status.ok()) status = database->Put({}, "key", "value");
  rocksdb::FlushOptions in_the_background;
  in_the_background.wait = false;
  if (status.ok()) status = database->Flush(in_the_background);
  if (!status.ok()) return "a trial database fails with " + status.ToString();
  return env.jobs().knows_whose_jobs_it_has() ? "" : "its waits are not recognised";
}

std::string find_problem() {
  const std::string release = rocksdb::GetRocksVersionAsString();
  if (!release.starts_with(release_of_headers())) {
    return "this program was compiled for RocksDB " + release_of_headers() + "x, but runs with " +
           release + ": rebuild reclaimsim with the RocksDB that you link";
  }
  if (const char* hook = find_bypassed_hook()) {
    return std::string("RocksDB would hang on a simulated disk, since it passes by our hook on ") +
           hook +
           ": link reclaimsim::disk into the program itself, keep the C and C++ libraries shared, "
           "and do not hide the program's symbols, as --exclude-libs or a version script does";
  }
  const std::string problem = try_a_flush();
  if (problem.empty()) return {};
  return "RocksDB " + release + " cannot be simulated: " + problem +
         ". Use a release from 7.8 to 11, built for POSIX with its default options";
}

}  // namespace

void check_rocksdb_hooks() {
  static const std::string kProblem = find_problem();
  if (!kProblem.empty()) throw HarnessError(kProblem);
}

}  // namespace reclaimsim::disk
