#include "reclaimsim/rocksdb_options.h"

#include <rocksdb/db.h>
#include <rocksdb/options.h>
#include <rocksdb/sst_file_manager.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <string_view>
#include <typeinfo>
#include <utility>

#include "reclaimsim/subject.h"
#include "sim/disk/release.h"
#include "sim/threads/switching.h"

namespace reclaimsim {

// What RocksDB's own crash tests call. Its header is not installed.
[[gnu::weak, gnu::visibility("default")]] void excuse_open_prepares(rocksdb::DB* database) asm(
    "_ZN7rocksdb18WritePreparedTxnDB10TEST_CrashEv");

namespace {

// Sets options, and keeps a sentence on each that it changes.
class Changes {
 public:
  explicit Changes(rocksdb::Options& options) : options_(options) {}

  // `field` gives the option of any Options.
  void set(std::string_view name, const auto& field, std::uint64_t value, std::string_view why) {
    static const rocksdb::Options kDefaults;
    auto& option = field(options_);
    if (static_cast<std::uint64_t>(option) == value) return;
    const bool was_chosen = option != field(kDefaults);
    add(std::string(name) + " is " + std::to_string(value) + ", not " + std::to_string(option) +
            ": " + std::string(why),
        was_chosen);
    option = static_cast<std::remove_reference_t<decltype(option)>>(value);
  }

  // What the user has chosen goes into the report too.
  void add(const std::string& sentence, bool was_chosen = true) {
    sentences_.push_back(sentence);
    if (was_chosen) Recorder::unchecked("options", "with make_deterministic, " + sentence);
  }

  std::vector<std::string> take() { return std::move(sentences_); }

 private:
  rocksdb::Options& options_;
  std::vector<std::string> sentences_;
};

#define RECLAIMSIM_OPTION(name) #name, [](auto& all) -> auto& { return all.name; }

// A manager does not say which Env it has, and one on another would delete that Env's files. It
// begins with its clock and its file system, and if neither is the disk's, it is taken for foreign.
bool is_on(const rocksdb::SstFileManager& manager, rocksdb::Env& env) {
  std::array<const void*, 5> words = {};
  std::memcpy(static_cast<void*>(words.data()), static_cast<const void*>(&manager), sizeof words);
  return std::ranges::any_of(words, [&](const void* word) {
    return word == env.GetFileSystem().get() ||
           (word == env.GetSystemClock().get() && !threads::is_scheduled());
  });
}

void move_file_manager(rocksdb::Options& options, Changes& changes) {
  const std::shared_ptr<rocksdb::SstFileManager> given = options.sst_file_manager;
  if (!given || is_on(*given, *options.env)) return;
  options.sst_file_manager.reset(
      rocksdb::NewSstFileManager(options.env, nullptr, "", given->GetDeleteRateBytesPerSecond(),
                                 true, nullptr, given->GetMaxTrashDBRatio()));
  changes.add(
      "sst_file_manager is a new one, with the same rate and no limit on space: make yours on "
      "disk.env() to keep it");
}

void leave_out_threads(rocksdb::Options& options, Changes& changes) {
  constexpr std::string_view kThread = "it would start a thread, which needs Subject::threads";
  changes.set(RECLAIMSIM_OPTION(max_file_opening_threads), 1, kThread);
  changes.set(RECLAIMSIM_OPTION(max_subcompactions), 1, kThread);
  changes.set(RECLAIMSIM_OPTION(compression_opts.parallel_threads), 1, kThread);
  changes.set(RECLAIMSIM_OPTION(bottommost_compression_opts.parallel_threads), 1, kThread);
  changes.set(RECLAIMSIM_OPTION(stats_dump_period_sec), 0, kThread);
  changes.set(RECLAIMSIM_OPTION(stats_persist_period_sec), 0, kThread);
  changes.set(RECLAIMSIM_OPTION(max_bgerror_resume_count), 0, kThread);

  // A skip list's node sizes are random.
  constexpr std::string_view kSize = "a flush by size repeats only with Subject::threads";
  changes.set(RECLAIMSIM_OPTION(write_buffer_size),
              std::max<std::size_t>(options.write_buffer_size, 64 << 20), kSize);
  changes.set(RECLAIMSIM_OPTION(db_write_buffer_size), 0, kSize);
  if (std::exchange(options.write_buffer_manager, nullptr)) {
    changes.add("write_buffer_manager is left out: " + std::string(kSize));
  }
}

// None of these changes what a database stores or answers.
void speed_up(rocksdb::Options& options, Changes& changes) {
  const rocksdb::Options defaults;
  constexpr std::string_view kSpeed = "opening is faster so";
  if (options.arena_block_size == defaults.arena_block_size) {
    changes.set(RECLAIMSIM_OPTION(arena_block_size), 4096, kSpeed);
  }
  if (options.table_cache_numshardbits == defaults.table_cache_numshardbits) {
    changes.set(RECLAIMSIM_OPTION(table_cache_numshardbits), 0, kSpeed);
  }
}

}  // namespace

std::vector<std::string> make_deterministic(rocksdb::Options& options, Disk& disk) {
  Changes changes(options);
  options.env = disk.env();
  move_file_manager(options, changes);
  if (options.db_host_id == rocksdb::kHostnameForDbHostId) {
    options.db_host_id.clear();
    changes.add("db_host_id is empty: it would be the host's name", false);
  }
#if !RECLAIMSIM_ROCKSDB_AT_LEAST(10, 2)
  changes.set(RECLAIMSIM_OPTION(fail_if_options_file_error), 0,
              "Disk::refuse_options_files() needs that");
#endif
  if (!threads::is_scheduled()) {
    leave_out_threads(options, changes);
    speed_up(options, changes);
  }
  return changes.take();
}

rocksdb::Status open_rocksdb(const rocksdb::Options& options, const std::string& path,
                             std::unique_ptr<rocksdb::DB>& database) {
  database.reset();
#if RECLAIMSIM_ROCKSDB_AT_LEAST(10, 0)
  return rocksdb::DB::Open(options, path, &database);
#else
  rocksdb::DB* opened = nullptr;
  rocksdb::Status status = rocksdb::DB::Open(options, path, &opened);
  database.reset(opened);
  return status;
#endif
}

void expect_kill(rocksdb::DB& database) {
  const std::string_view type = typeid(database).name();
  const bool counts_prepares =
      type == "N7rocksdb18WritePreparedTxnDBE" || type == "N7rocksdb20WriteUnpreparedTxnDBE";
  if (counts_prepares && excuse_open_prepares != nullptr) excuse_open_prepares(&database);
}

}  // namespace reclaimsim
