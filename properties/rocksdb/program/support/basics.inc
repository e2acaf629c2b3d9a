#include <pthread.h>
#include <rocksdb/cache.h>
#include <rocksdb/convenience.h>
#include <rocksdb/db.h>
#include <rocksdb/experimental.h>
#include <rocksdb/file_system.h>
#include <rocksdb/slice_transform.h>
#include <rocksdb/system_clock.h>
#include <rocksdb/table.h>
#include <rocksdb/utilities/checkpoint.h>
#include <rocksdb/utilities/optimistic_transaction_db.h>
#include <rocksdb/utilities/table_properties_collectors.h>
#include <rocksdb/utilities/transaction_db.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>
#include <mutex>
#include <optional>
#include <set>

using namespace rocksdb;
using std::string;
namespace fs = std::filesystem;

// ---- Verdicts

string struck;  // the file operation at which a fault has struck, until the run has dealt with it

[[noreturn]] void fail(const string& what) {
  std::cout << "FAILS: " << what << std::endl;
  _exit(1);
}

// The later expectations were written for one course of events.
[[noreturn]] void leave_course(const string& how) {
  std::cout << "NOT SHOWN: the run left the course of the trace: " << how << std::endl;
  _exit(0);
}

// Under a fault a call may fail, but not lie.
bool ok(const Status& status) {
  if (!status.ok() && struck.empty()) fail("expected OK, got " + status.ToString());
  return status.ok();
}

bool is_refusal(const Status& status) {
  return status.IsInvalidArgument() || status.IsNotSupported() || status.IsAborted() ||
         status.IsTryAgain() || status.IsBusy() || status.IsColumnFamilyDropped() ||
         status.IsManualCompactionPaused();
}

// For a call that RocksDB is free to refuse, and did not in the trace; and for one that it did.
void accepted(const Status& status) {
  if (is_refusal(status) && struck.empty()) leave_course("refused: " + status.ToString());
  ok(status);
}
void refused(const Status& status) {
  if (!is_refusal(status) && ok(status)) leave_course("a call was not refused");
}

// ---- Background jobs and time
//
// A flush or a compaction is held back until the caller waits for it, or calls run_jobs(). That is
// one of the orders which RocksDB's own threads may take, and it is the same in every run.

class HeldEnv : public EnvWrapper {
 public:
  explicit HeldEnv(const std::shared_ptr<FileSystem>& files) : EnvWrapper(NewCompositeEnv(files)) {
    file_system_ = files;
    system_clock_ = clock_;
  }

  std::function<bool()> is_failing = [] { return false; };

  void advance_hours(uint64_t hours) { clock_->micros += hours * 3'600'000'000; }

  bool run_next_job() {
    if (jobs_.empty()) return false;
    const Job job = jobs_.front();
    jobs_.erase(jobs_.begin());
    job.run(job.argument);
    return true;
  }

  // RocksDB tries a compaction again for as long as an error lasts, so each then gets one try.
  void run_jobs() {
    while (!is_failing() && run_next_job()) continue;
    for (size_t left = jobs_.size(); left > 0; --left) run_next_job();
  }

  void drop_jobs() {
    while (!jobs_.empty()) UnSchedule(jobs_[0].tag, jobs_[0].priority);
  }

  void Schedule(void (*run)(void*), void* argument, Priority priority, void* tag,
                void (*cancel)(void*)) override {
    const auto is_later = [&](const Job& other) { return other.priority < priority; };
    jobs_.insert(std::ranges::find_if(jobs_, is_later), {run, cancel, argument, tag, priority});
  }
  int UnSchedule(void* tag, Priority priority) override {
    return static_cast<int>(std::erase_if(jobs_, [&](const Job& job) {
      if (job.tag != tag || job.priority != priority) return false;
      if (job.cancel != nullptr) job.cancel(job.argument);
      return true;
    }));
  }
  int GetBackgroundThreads(Priority priority) override { return priority == BOTTOM ? 0 : 1; }
  void IncBackgroundThreadsIfNeeded(int, Priority) override {}
  uint64_t NowMicros() override { return clock_->NowMicros(); }
  Status GetCurrentTime(int64_t* seconds) override { return clock_->GetCurrentTime(seconds); }

 private:
  struct Job {
    void (*run)(void*);
    void (*cancel)(void*);
    void* argument;
    void* tag;
    Priority priority;
  };

  struct StillClock : SystemClockWrapper {
    StillClock() : SystemClockWrapper(SystemClock::Default()), micros(target_->NowMicros()) {}
    const char* Name() const override { return "StillClock"; }
    uint64_t NowMicros() override { return micros; }
    Status GetCurrentTime(int64_t* seconds) override {
      *seconds = static_cast<int64_t>(micros / 1'000'000);
      return {};
    }
    std::atomic<uint64_t> micros;
  };

  std::vector<Job> jobs_;
  std::shared_ptr<StillClock> clock_ = std::make_shared<StillClock>();
};

HeldEnv* env = nullptr;
thread_local HeldEnv* awaited_env = nullptr;  // set only in the scenario's own thread

// Takes the place of the C library's, through which RocksDB waits for its jobs.
extern "C" int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  if (awaited_env != nullptr) {
    pthread_mutex_unlock(mutex);
    const bool has_run = awaited_env->run_next_job();
    pthread_mutex_lock(mutex);
    if (has_run) return 0;
  }
  // The mutex was free for a moment, so this wait is short, and ends as a spurious wake-up may.
  timespec until;
  clock_gettime(CLOCK_MONOTONIC, &until);
  until.tv_nsec += 2'000'000;
  until.tv_sec += until.tv_nsec / 1'000'000'000;
  until.tv_nsec %= 1'000'000'000;
  pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &until);
  return 0;
}

// ---- Databases

std::set<string> keys;  // all that were ever written
size_t compactions = 0;
bool resuming = false;

// Each stands for another thread, which runs when such a job has written its output and has not yet
// installed it.
enum class Inside { flush, compaction };
std::vector<std::pair<Inside, std::function<void()>>> other_threads;
void inside_next(Inside job, std::function<void()> work) { other_threads.emplace_back(job, work); }

class Watcher : public EventListener {
  void OnTableFileCreated(const TableFileCreationInfo& info) override {
    if (info.reason == TableFileCreationReason::kFlush) reach(Inside::flush);
  }
  void OnSubcompactionCompleted(const SubcompactionJobInfo&) override {
    if (++compactions == 200 + 20 * keys.size()) fail("RocksDB compacts again and again");
    reach(Inside::compaction);
  }
  void OnBackgroundError(BackgroundErrorReason, Status* error) override {
    if (!resuming && !error->IsColumnFamilyDropped()) ok(*error);
  }
  void OnErrorRecoveryBegin(BackgroundErrorReason, Status, bool* automatic) override {
    *automatic = false;
  }

  static void reach(Inside job) {
    static bool is_inside = false;
    if (std::exchange(is_inside, true)) return;
    std::erase_if(other_threads, [&](const auto& other) {
      if (other.first == job) other.second();
      return other.first == job;
    });
    is_inside = false;
  }
};

enum class Mode { create, writable, read_only, secondary };
enum class Transactions { none, optimistic, write_committed, write_prepared, write_unprepared };

// The scenario sets these first. A family with no entry has the options of `default`.
std::map<string, std::function<Options()>> options_of;
std::vector<string> first_families;
Transactions kind = Transactions::none;

Options parse_options(const string& general, const string& of_tables, size_t block_cache_bytes) {
  ConfigOptions parsing;
  parsing.ignore_unknown_options = true;
  Options options;
  BlockBasedTableOptions table;
  Status status = GetOptionsFromString(parsing, Options(), general, &options);
  if (status.ok()) status = GetBlockBasedTableOptionsFromString(parsing, {}, of_tables, &table);
  if (!status.ok()) leave_course("this release refuses the options: " + status.ToString());
  table.block_cache = NewLRUCache(block_cache_bytes, 0);
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  return options;
}

struct Database {
  DB* get() const {
    if (!handle) leave_course("the database is not open");
    return handle.get();
  }
  DB* operator->() const { return get(); }
  ColumnFamilyHandle* operator[](const string& family) const {
    if (!families.contains(family)) leave_course("there is no family " + family);
    return families.at(family);
  }
  const Options& options(const string& family) const {
    return all_options.at(all_options.contains(family) ? family : "default");
  }

  Status open(Mode mode, const string& path, const string& wal_path, Env* its_env = env) {
    all_options.clear();
    for (const auto& [family, make] : options_of) (all_options[family] = make()).env = its_env;
    Options& general = all_options.at("default");
    general.wal_dir = wal_path;
    if (mode == Mode::secondary) general.max_open_files = -1;
    if (mode <= Mode::writable && its_env == env) general.listeners = {std::make_shared<Watcher>()};
    general.create_if_missing = general.create_missing_column_families = mode == Mode::create;

    std::vector<string> names = mode == Mode::create ? first_families : std::vector<string>();
    Status status = mode == Mode::create ? Status() : DB::ListColumnFamilies(general, path, &names);
    std::vector<ColumnFamilyDescriptor> list;
    for (const string& name : names) list.emplace_back(name, options(name));
    std::vector<ColumnFamilyHandle*> handles;
    if (status.ok()) status = open_as(mode, general, path, list, handles);
    if (!status.ok()) return status;
    if (handles.empty()) handles = {handle->DefaultColumnFamily()};
    for (ColumnFamilyHandle* each : handles) families[each->GetName()] = each;
    return status;
  }

  Status open_as(Mode mode, const Options& general, const string& path,
                 const std::vector<ColumnFamilyDescriptor>& list,
                 std::vector<ColumnFamilyHandle*>& handles) {
    std::conditional_t<(ROCKSDB_MAJOR >= 10), std::unique_ptr<DB>, DB*> plain = nullptr;
    locking = nullptr;
    optimistic = nullptr;
    Status status;
    if (mode == Mode::read_only) {
      status = list.size() == 1 ? DB::OpenForReadOnly(general, path, &plain)
                                : DB::OpenForReadOnly(general, path, list, &handles, &plain);
    } else if (mode == Mode::secondary) {
      status = DB::OpenAsSecondary(general, path, "disk/secondary", list, &handles, &plain);
    } else if (kind == Transactions::none) {
      status = DB::Open(general, path, list, &handles, &plain);
    } else if (kind == Transactions::optimistic) {
      status = OptimisticTransactionDB::Open(general, path, list, &handles, &optimistic);
    } else {
      TransactionDBOptions policy;
      policy.transaction_lock_timeout = policy.default_lock_timeout = 0;
      policy.rollback_merge_operands = true;
      if (kind == Transactions::write_prepared) policy.write_policy = WRITE_PREPARED;
      if (kind == Transactions::write_unprepared) {
        policy.write_policy = WRITE_UNPREPARED;
        policy.default_write_batch_flush_threshold = 1;
      }
      status = TransactionDB::Open(general, policy, path, list, &handles, &locking);
    }
    if (!status.ok()) return status;
    handle = std::unique_ptr<DB>(std::move(plain));
    if (locking != nullptr) handle.reset(locking);
    if (optimistic != nullptr) handle.reset(optimistic);
    return status;
  }

  // A retired handle stays valid until it is released.
  void retire(const string& family) {
    if (auto node = families.extract(family)) retired.push_back(node.mapped());
  }
  void release_retired() {
    for (ColumnFamilyHandle* each : std::exchange(retired, {})) {
      if (each != handle->DefaultColumnFamily()) handle->DestroyColumnFamilyHandle(each);
    }
  }

  Status close() {
    if (!handle) return {};
    while (!families.empty()) retire(families.begin()->first);
    release_retired();
    const Status status = handle->Close();
    handle.reset();
    return status;
  }

  std::unique_ptr<DB> handle;
  TransactionDB* locking = nullptr;
  OptimisticTransactionDB* optimistic = nullptr;
  std::map<string, ColumnFamilyHandle*> families;
  std::vector<ColumnFamilyHandle*> retired;
  std::map<string, Options> all_options;
};

struct HeldIterator {
  string lower, upper;
  Slice lower_bound, upper_bound;
  std::unique_ptr<Iterator> handle;
  Iterator* operator->() const { return handle.get(); }
};

Database db, secondary;
std::map<string, const Snapshot*> snapshots;
std::map<string, HeldIterator> iterators;
std::map<string, std::unique_ptr<Transaction>> transactions;

Status close_database() {
  iterators.clear();
  transactions.clear();
  for (const auto& each : std::exchange(snapshots, {})) db->ReleaseSnapshot(each.second);
  return db.close();
}

Status sync_directory(const string& path) {
  std::unique_ptr<Directory> directory;
  const Status status = env->NewDirectory(path, &directory);
  return status.ok() ? directory->Fsync() : status;
}

// ---- Values and reads

// "v3*100" stands for that text, a colon and 100 bytes of filler. A merge joins values with '+'.
string value(const string& label) {
  if (const size_t plus = label.rfind('+'); plus != string::npos) {
    return value(label.substr(0, plus)) + "+" + value(label.substr(plus + 1));
  }
  if (label.find('*') == string::npos) return label;
  const size_t size = std::stoul(label.substr(label.find('*') + 1));
  uint32_t state = 1;
  for (const unsigned char letter : label) state = state * 31 + letter;
  string bytes = label + ":";
  for (size_t done = 0; done < size; ++done) {
    if (size > 10'000 || done % 4 == 0) state = state * 1664525 + 1013904223;
    bytes += static_cast<char>('0' + (state >> 26));
  }
  return bytes;
}

using Rows = std::map<string, string>;
using Found = std::optional<string>;

string shown(const Found& bytes) {
  if (!bytes) return "nothing";
  string text = bytes->substr(0, 60);
  std::ranges::replace_if(text, [](char byte) { return byte < ' ' || byte > '~'; }, '?');
  return '"' + text + (text.size() < bytes->size() ? "...\"" : "\"");
}

// From where the iterator stands to its end. Nothing after an error.
std::optional<Rows> read_on(Iterator& rows, bool backward, bool zigzag = false) {
  const auto move = [&](bool back) {
    if (rows.Valid()) back ? rows.Prev() : rows.Next();
  };
  Rows found;
  for (; rows.Valid(); move(backward)) {
    const string key = rows.key().ToString();
    if (!found.empty() && (backward ? key >= found.begin()->first : key <= found.rbegin()->first)) {
      fail("a scan is out of order at " + shown(key));
    }
    found[key] = rows.value().ToString();
    if (zigzag) move(backward), move(!backward);
  }
  return ok(rows.status()) ? std::optional(found) : std::nullopt;
}

enum class MultiGetForm { one_family, vectors, any_families };
MultiGetForm multi_get_form = MultiGetForm::one_family;
ReadOptions usual_reading;

// What one reader must see in one family, with each way to check that.
struct Expect {
  Database& in;
  string family;
  Rows rows;
  const Snapshot* snapshot = nullptr;
  Transaction* transaction = nullptr;
  std::vector<std::pair<string, string>> undefined = {};  // ranges whose files were dropped

  ReadOptions reading() const {
    ReadOptions options = usual_reading;
    options.snapshot = snapshot;
    return options;
  }

  void compare(const string& call, const string& key, const Found& found) const {
    for (const auto& [from, to] : undefined) {
      if (from <= key && key < to) return;
    }
    const Found expected = rows.contains(key) ? Found(value(rows.at(key))) : Found();
    if (found == expected) return;
    fail(call + " of " + shown(key) + " in " + family + (snapshot ? ", at a snapshot" : "") +
         ": expected " + shown(expected) + ", got " + shown(found));
  }
  void compare(const string& call, const string& key, const Status& status, Slice bytes) const {
    if (status.IsNotFound()) return compare(call, key, Found());
    if (ok(status)) compare(call, key, bytes.ToString());
  }
  void compare(const string& call, const std::optional<Rows>& found) const {
    if (!found) return;
    for (const auto& [key, bytes] : *found) compare(call, key, bytes);
    for (const auto& row : rows) {
      if (!found->contains(row.first)) compare(call, row.first, Found());
    }
  }

  void get(const string& key) const {
    PinnableSlice bytes;
    const Status status = transaction ? transaction->Get(reading(), in[family], key, &bytes)
                                      : in->Get(reading(), in[family], key, &bytes);
    compare("Get", key, status, bytes);
  }

  void operands(const string& key, int room = 8) const {
    GetMergeOperandsOptions options;
    options.expected_max_number_of_operands = room;
    std::vector<PinnableSlice> parts(room);
    int count = 0;
    const Status status =
        in->GetMergeOperands(reading(), in[family], key, parts.data(), &options, &count);
    if (status.IsIncomplete() && count > room) return operands(key, count);
    string joined;
    for (int at = 0; status.ok() && at < count; ++at) joined += (at ? "+" : "") + parts[at].ToString();
    compare("GetMergeOperands", key, status, joined);
  }

  void may_exist(const string& key) const {
    string bytes;
    bool has_value = false;
    const bool may = in->KeyMayExist(reading(), in[family], key, &bytes, &has_value);
    if (may ? has_value : struck.empty()) compare("KeyMayExist", key, may ? Found(bytes) : Found());
  }

  void multi_get(const std::vector<string>& wanted) const {
    const size_t count = wanted.size();
    if (count == 0) return;
    const std::vector<Slice> slices(wanted.begin(), wanted.end());
    std::vector<ColumnFamilyHandle*> handles(count, in[family]);
    std::vector<PinnableSlice> bytes(count);
    std::vector<Status> statuses(count);
    if (transaction) {
      transaction->MultiGet(reading(), in[family], count, slices.data(), bytes.data(), statuses.data());
    } else if (multi_get_form == MultiGetForm::vectors) {
      std::vector<string> strings;
      statuses = in->MultiGet(reading(), handles, slices, &strings);
      for (size_t at = 0; at < strings.size(); ++at) bytes[at].PinSelf(strings[at]);
    } else if (multi_get_form == MultiGetForm::any_families) {
      in->MultiGet(reading(), count, handles.data(), slices.data(), bytes.data(), statuses.data());
    } else {
      in->MultiGet(reading(), in[family], count, slices.data(), bytes.data(), statuses.data());
    }
    for (size_t at = 0; at < count; ++at) compare("MultiGet", wanted[at], statuses[at], bytes[at]);
  }

  void scan_with(Iterator& iterator, bool backward, bool zigzag = false) const {
    backward ? iterator.SeekToLast() : iterator.SeekToFirst();
    compare(backward ? "a backward scan" : "a forward scan", read_on(iterator, backward, zigzag));
  }
  void scan(bool backward, bool zigzag, const Slice* lower, const Slice* upper) const {
    ReadOptions options = reading();
    options.iterate_lower_bound = lower;
    options.iterate_upper_bound = upper;
    const std::unique_ptr<Iterator> iterator(transaction
                                                 ? transaction->GetIterator(options, in[family])
                                                 : in->NewIterator(options, in[family]));
    scan_with(*iterator, backward, zigzag);
  }

  void scan_prefix(const string& start, bool backward) const {
    ReadOptions options = reading();
    options.total_order_seek = false;
    options.prefix_same_as_start = true;
    const std::unique_ptr<Iterator> iterator(in->NewIterator(options, in[family]));
    backward ? iterator->SeekForPrev(start) : iterator->Seek(start);
    compare("a prefix scan", read_on(*iterator, backward));
  }

  void by_every_read(bool with_operands = false) const {
    for (const string& key : keys) get(key);
    for (const string& key : with_operands ? keys : std::set<string>()) operands(key);
    multi_get({keys.begin(), keys.end()});
    const std::unique_ptr<Iterator> iterator(in->NewIterator(reading(), in[family]));
    scan_with(*iterator, false);
    if (iterator->status().ok()) scan_with(*iterator, true);
  }
};

// ---- Running

bool has_watchdog = true;

void step(const string& event) {
  if (!struck.empty()) leave_course("a fault struck early, at " + struck);
  if (!other_threads.empty()) leave_course("a job that the trace has did not run");
  std::cout << event << std::endl;
  compactions = 0;
  if (has_watchdog) alarm(10);
}

void start(const std::shared_ptr<FileSystem>& files) {
  fs::create_directory("disk");
  awaited_env = env = new HeldEnv(files);
}

void scenario();

[[noreturn]] void run_in(const string& directory) {
  fs::current_path(directory);
  scenario();
  if (!struck.empty()) leave_course("a fault struck early, at " + struck);
  std::cout << "NOT SHOWN: RocksDB did all that was expected" << std::endl;
  _exit(0);
}

// The scenario runs in a child process, so that a crash or a hang is a verdict too.
int main(int count, char** arguments) {
  string directory = fs::temp_directory_path() / "rocksdb-scenario-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) return perror(directory.c_str()), 2;
  std::cout << "RocksDB " << GetRocksVersionAsString() << ", in " << directory << std::endl;
  if (count > 1 && arguments[1] == string("--debug")) has_watchdog = false, run_in(directory);
  const pid_t child = fork();
  if (child == 0) run_in(directory);
  int status = 0;
  const bool has_run = child > 0 && waitpid(child, &status, 0) == child;
  fs::remove_all(directory);
  if (!has_run) return perror("fork"), 2;
  if (WIFEXITED(status)) return WEXITSTATUS(status);
  if (WTERMSIG(status) == SIGALRM) fail("the step did not end within 10 s");
  fail(string("the process died: ") + strsignal(WTERMSIG(status)));
}
