// Two calls at once. One is held up in the file system or at the clock, where it holds no lock.
#include <rocksdb/experimental.h>
#include <rocksdb/utilities/checkpoint.h>
#include <unistd.h>

#include <future>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/sweep.h"
#include "findings/rocksdb/programs/watched.h"

namespace programs {
namespace {

// Gives the call a second to come as far as it can.
std::future<Status> start_beside(const std::function<Status()>& call) {
  std::future<Status> result = std::async(std::launch::async, call);
  result.wait_for(std::chrono::seconds(1));
  return result;
}

std::string checkpoint_skips_ingestion() {
  Options options = creating();
  Watched& files = watched(options);
  DB* const db = open(options);
  Checkpoint* maker = nullptr;
  must(Checkpoint::Create(db, &maker));
  std::future<Status> other;
  files.hold(Call::list, "db", [&] {
    other = start_beside([db] {
      ingest(db, "a", "first");
      return db->Put({}, "b", "second");
    });
  });
  must(maker->CreateCheckpoint("checkpoint"));
  must(other.get());
  DB* const copy = open(creating(), "checkpoint");
  const bool has_second = unless_reads(copy, "b", "second").empty();
  return has_second ? unless_reads(copy, "a", "first") : "";
}

std::string second_flush_waits_for_ever() {
  Options options = creating();
  options.min_write_buffer_number_to_merge = 2;
  options.max_write_buffer_number = 8;
  Watched& files = watched(options);
  DB* const db = open(options);
  create_family(db);  // with two, a flush first syncs the closed WALs
  must(db->Put({}, "a", "1"));
  std::future<Status> second;
  files.hold(Call::sync, ".log", [&] {
    second = start_beside([db] {
      must(db->Put({}, "b", "2"));
      return db->Flush({});
    });
  });
  must(db->Flush({}));
  alarm(kHangSeconds);
  return unless_ok("the second Flush", second.get());
}

std::string promotion_races_with_compaction() {
  Options options = creating();
  Watched& files = watched(options);
  DB* const db = open(options);
  put_and_flush(db, "a", "1");
  std::future<Status> compaction;
  files.hold(Call::sync, "MANIFEST", [&] {
    compaction = start_beside([db] { return db->CompactRange({}, nullptr, nullptr); });
  });
  must(experimental::PromoteL0(db, db->DefaultColumnFamily()));
  compaction.wait();
  return unless_ok("a later Put", db->Put({}, "b", "2"));
}

std::string lock_wal_tears_record() {
  Options options = creating();
  Watched& files = watched(options);
  DB* const db = open(options);
  std::future<Status> other;
  files.hold(Call::append, ".log", [&] {
    other = start_beside([db] {
      must(db->LockWAL());
      return db->UnlockWAL();
    });
  });
  must(db->Put({}, "a", "first"));
  must(other.get());
  must(db->Put(synced(), "b", "second"));
  delete db;
  Opened again;
  const std::string wrong = unless_ok("Open", DB::Open(options, "db", again.out()));
  return wrong.empty() ? unless_reads(again.release(), "b", "second") : wrong;
}

std::string new_iterators_lose_key() {
  return sweep([](const std::string& path) {
    DB* const db = open(creating(), path);
    put_and_flush(db, "a", "1");
    must(db->Put({}, "k", "old"));
    const std::vector families = {create_family(db), db->DefaultColumnFamily()};
    const auto made = std::make_shared<std::vector<Iterator*>>();
    return Race{[=] { must(db->NewIterators({}, families, made.get())); },
                [=] { put_and_flush(db, "k", "new"); },
                [=] {
                  made->at(1)->Seek("k");
                  return made->at(1)->Valid() ? "" : "an iterator lacks k";
                }};
  });
}

std::string wal_listing_waits_for_ever() {
  return sweep([](const std::string& path) {
    DB* const db = open(creating(), path);
    ColumnFamilyHandle* const family = create_family(db);
    must(db->DropColumnFamily(family));
    return Race{[=] { must(db->DestroyColumnFamilyHandle(family)); },
                [=] {
                  VectorLogPtr wals;
                  must(db->GetSortedWalFiles(wals));
                },
                [] { return ""; }};
  });
}

std::string close_during_recovery_hangs() {
  Options options = creating();
  Watched& files = watched(options);
  options.listeners.clear();
  DB* const db = open(options);
  must(db->Put({}, "a", "1"));
  files.fail_for_now(Call::append, "db/");
  must_fail(db->Put({}, "b", "2"));
  Env::Default()->SleepForMicroseconds(300'000);  // the recovery now waits a second to try again
  files.heal();
  alarm(kHangSeconds);
  static_cast<void>(db->Close());
  return "";
}

std::string checkpoint_loses_recycled_wal() {
  Options options = creating();
  options.recycle_log_file_num = 1;
  options.wal_recovery_mode = WALRecoveryMode::kSkipAnyCorruptedRecords;
  Watched& files = watched(options);
  DB* const db = open(options);
  put_and_flush(db, "a", "1");
  must(db->Put({}, "b", "2"));
  Checkpoint* maker = nullptr;
  must(Checkpoint::Create(db, &maker));
  std::future<Status> flush;
  files.hold(Call::link, ".sst", [&] { flush = start_beside([db] { return db->Flush({}); }); });
  return unless_ok("CreateCheckpoint", maker->CreateCheckpoint("checkpoint", UINT64_MAX));
}

// No thread can be held in this window, so it takes some tries.
std::string atomic_flush_merges_twice() {
  Options options = appending();
  options.atomic_flush = true;
  Watched& files = watched(options);
  DB* const db = open(options);
  const auto set_options = [db] { return db->SetOptions({{"paranoid_file_checks", "false"}}); };
  const auto queue_up = [](const std::function<Status()>& call) {
    std::future<Status> result = std::async(std::launch::async, call);
    result.wait_for(std::chrono::milliseconds(15));
    return result;
  };
  std::string wrong;
  for (int tries = 0; tries < 60 && wrong.empty(); ++tries) {
    const std::string key = std::to_string(tries);
    must(db->Merge({}, key, "once"));
    std::future<Status> leader;
    std::future<Status> first;
    files.hold(Call::sync, ".sst", [&] {
      files.hold(Call::sync, "MANIFEST", [&] {
        leader = queue_up(set_options);
        Env::Default()->SleepForMicroseconds(30'000);  // the flush queues up behind it
      });
      first = queue_up(set_options);
      Env::Default()->SleepForMicroseconds(20'000);
    });
    std::future<Status> all = std::async(std::launch::async, [db] { return db->Flush({}); });
    while (wrong.empty() && all.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      wrong = unless_reads(db, key, "once");
    must(all.get());
  }
  return wrong;
}

}  // namespace

std::vector<Program> race_programs() {
  return {{"checkpoint-skips-ingestion", checkpoint_skips_ingestion},
          {"second-flush-waits-for-ever", second_flush_waits_for_ever},
          {"promotion-races-with-compaction", promotion_races_with_compaction},
          {"close-during-recovery-hangs", close_during_recovery_hangs},
          {"checkpoint-loses-recycled-wal", checkpoint_loses_recycled_wal},
          {"atomic-flush-merges-twice", atomic_flush_merges_twice},
          {"lock-wal-tears-record", lock_wal_tears_record},
          {"new-iterators-lose-key", new_iterators_lose_key},
          {"wal-listing-waits-for-ever", wal_listing_waits_for_ever}};
}

}  // namespace programs
