// Two calls at once. One is held up in the file system, where it holds no lock.
#include <rocksdb/experimental.h>
#include <rocksdb/utilities/checkpoint.h>
#include <unistd.h>

#include <future>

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

}  // namespace

std::vector<Program> race_programs() {
  return {{"checkpoint-skips-ingestion", checkpoint_skips_ingestion},
          {"second-flush-waits-for-ever", second_flush_waits_for_ever},
          {"promotion-races-with-compaction", promotion_races_with_compaction}};
}

}  // namespace programs
