// Each property can fail. The planted bugs' scenarios show some; here a model is told other things
// than the cluster was, or the disk is changed behind a world's back.
#include "properties/log/checks/checks.h"
#include "properties/log/own/inspect.h"
#include "properties/log/own/no_leak.h"
#include "properties/log/own/no_referenced_reclaim.h"
#include "properties/log/own/terms.h"
#include "properties/log/subject.h"
#include "reclaimsim/run.h"
#include "tests/log/test_cluster.h"

namespace reclaimsim::log {
namespace {

std::string property_of(const Check& check) { return check ? check->property : "held"; }

class LogProperties : public testing::Test {
 protected:
  void model_write(const std::string& key, std::optional<std::string> value,
                   std::uint64_t version = 0) {
    store_.begin({{0, key}, std::move(value)});
    store_.acknowledge(version);
  }
  model::Objects served() { return served_objects(*test_.cluster); }
  Check leak() { return check_no_leak(store_, test_.cluster->master()); }

  TestCluster test_;
  model::Store store_{{.object_bytes = 224, .backups = 3, .replicas = 2}};
};

TEST_F(LogProperties, ReadMatchesModel) {
  test_.put("a", "1");
  EXPECT_EQ(property_of(check_reads(store_, served())), "read-matches-model");
  model_write("a", "other", 1);
  EXPECT_EQ(property_of(check_reads(store_, served())), "read-matches-model");
  model_write("a", "1", 1);
  EXPECT_EQ(property_of(check_reads(store_, served())), "held");

  EXPECT_EQ(property_of(check_new_version(store_, target::Version{1})), "read-matches-model");
  const model::Write erase{{0, "a"}, std::nullopt};
  EXPECT_EQ(
      property_of(check_reply(erase, store_.predict(erase, 3), answer_of(Status::NotFound()))),
      "read-matches-model");
}

TEST_F(LogProperties, NoResurrectionAndNothingLost) {
  test_.put("a", "1");
  model_write("a", "2", 2);
  EXPECT_EQ(check_nothing_returned(store_, served())->message,
            "version 1 of `a` was overwritten, and is back after recovery");
  model_write("a", std::nullopt);
  EXPECT_EQ(property_of(check_nothing_returned(store_, served())), "no-resurrection");
  model_write("a", "1", 1);
  model_write("b", "3", 3);
  EXPECT_EQ(property_of(check_nothing_returned(store_, served())), "held");
  EXPECT_EQ(property_of(check_nothing_lost(store_, served())), "recovers");
}

TEST_F(LogProperties, OnlyMissingBackupsExcuseAFailure) {
  EXPECT_EQ(property_of(check_failed_recovery(store_, 1, answer_of(Status::TryAgain()))), "held");
  EXPECT_EQ(property_of(check_failed_recovery(store_, 2, answer_of(Status::TryAgain()))),
            "recovers");
  EXPECT_EQ(property_of(check_failed_recovery(store_, 1, answer_of(Status::Corruption()))),
            "recovers");
  EXPECT_EQ(property_of(check_stop(store_, 1, answer_of(Status::TryAgain()))), "held");
  EXPECT_EQ(property_of(check_stop(store_, 2, answer_of(Status::TryAgain()))), "recovers");
}

TEST_F(LogProperties, NoLeakSeesWhatEachServiceLeftUndone) {
  test_.put("a", "1");
  test_.put("a", "2");
  model_write("a", "2", 2);
  ASSERT_TRUE(test_.cluster->roll().ok());
  EXPECT_EQ(leak()->message, "segment 1.1 still has the dead version 1 of `a`");
  run_until_idle(*test_.cluster, Service::compactor);
  EXPECT_EQ(leak()->message, "/log/backup-0/1.1.replica still has the dead version 1 of `a`");
  run_until_idle(*test_.cluster, Service::cleaner);
  EXPECT_EQ(property_of(leak()), "held");
  ASSERT_TRUE(test_.reopen().ok());
  EXPECT_EQ(leak()->message, "there are 4 copies of `a` on the backups, not 2");
  run_until_idle(*test_.cluster, Service::sweeper);
  EXPECT_EQ(property_of(leak()), "held");
}

TEST_F(LogProperties, SettlesNeedsAnEnd) {
  const Check endless = check_settles([] { return target::Service::sweeper; }, 20);
  ASSERT_EQ(property_of(endless), "settles");
  EXPECT_EQ(endless->message, "the sweeper service still has work after 20 steps");
  EXPECT_EQ(property_of(check_settles([] { return std::nullopt; }, 20)), "held");
}

TEST_F(LogProperties, NoReferencedReclaimJudgesEachKindOfFree) {
  using Kind = Happening::Kind;
  const SegmentId segment = segment_id(LogId{1}, 1);
  const Entry object{.key = "a", .value = "1", .version = Version{1}};
  Ledger written;
  written.saw({Kind::appended, segment, &object}, store_);
  for (const BackupId backup : {BackupId{0}, BackupId{1}}) {
    written.saw({.kind = Kind::replicated, .segment = segment, .backup = backup}, store_);
  }
  for (const Kind kind : {Kind::dropped, Kind::marked, Kind::freed}) {
    model_write("a", "1", 1);
    EXPECT_EQ(property_of(Ledger(written).saw({kind, segment, &object}, store_)),
              "no-referenced-reclaim");
    model_write("a", std::nullopt);
    EXPECT_EQ(property_of(Ledger(written).saw({kind, segment, &object}, store_)), "held");
  }
}

// Applies `put a`, lets `tamper` at the disk, and returns the property that `last` breaks.
std::string broken_after(const std::function<Status(rocksdb::Env&)>& tamper, const Event& last) {
  const Subject log = subject();
  Execution execution(log, {.subject = "log"});
  execution.apply({"put", {"a"}});
  EXPECT_TRUE(tamper(*const_cast<Disk*>(execution.world().disk())->env()).ok());
  execution.apply(last);
  return execution.failure() ? execution.failure()->property : "held";
}

TEST(LogWorld, ReportsWhatWasDoneToItsDisk) {
  const auto nothing = [](rocksdb::Env&) { return Status::OK(); };
  const auto litter = [](rocksdb::Env& env) { return write_file(env, "/log/backup-0/junk", "x"); };
  const auto lose_head = [](rocksdb::Env& env) {
    const Status status = env.DeleteFile("/log/backup-0/1.1.replica");
    return status.ok() ? env.DeleteFile("/log/backup-1/1.1.replica") : status;
  };
  EXPECT_EQ(broken_after(nothing, {"settle"}), "held");
  EXPECT_EQ(broken_after(litter, {"settle"}), "no-leak");
  EXPECT_EQ(broken_after(lose_head, {"crash"}), "recovers");
  EXPECT_EQ(broken_after(nothing, {"expect", {"replicas", "2"}}), "held");
  EXPECT_EQ(broken_after(lose_head, {"expect", {"replicas", "2"}}), "expect");
}

}  // namespace
}  // namespace reclaimsim::log
