#include "reclaimsim/recovery.h"

#include <rocksdb/utilities/transaction_db.h>

#include <stdexcept>

#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

TEST(DiskRecovery, GoesOnUntilAnOpenGetsThrough) {
  Disk disk;
  std::string calls;
  disk.arm(kPowerLoss, 1);
  disk.strike({});
  const auto open = [&] {
    calls += "open ";
    append(disk, "/f", "x", true);
    if (disk.struck()) throw std::runtime_error("doomed");
  };
  const Recovery recovery = recover(disk, [&] { calls += "close "; }, open);
  EXPECT_EQ(calls, "close open close open ");
  ASSERT_EQ(recovery.faults.size(), 2);
  EXPECT_EQ(to_words(recovery.faults[0]), "a kill");
  EXPECT_EQ(recovery.loss, Loss::power);
  EXPECT_EQ(contents(disk, "/f"), "x");
}

TEST(DiskRecovery, RestartsFromWhatACopyWouldAndKeepsItsArmedFault) {
  Disk disk;
  append(disk, "/f", "copied", false);
  disk.strike({});
  append(disk, "/f", " too late", false);
  const Disk copy(disk);
  disk.restart();
  append(disk, "/f", " later", true);
  disk.arm(kPowerLoss, 100);
  disk.restart_from(copy);
  EXPECT_EQ(contents(disk, "/f"), "copied");
  EXPECT_TRUE(disk.armed());
  EXPECT_FALSE(disk.struck());
}

TEST(DiskRecovery, SeesAFaultInsideACleanCloseAndPassesOnOtherExceptions) {
  Disk disk;
  disk.arm({.kind = Fault::Kind::io_error, .on = Fault::On::syncs}, 0);
  const auto close = [&] { sync_directory(disk, "/").PermitUncheckedError(); };
  EXPECT_EQ(recover(disk, close, [] {}).loss, Loss::failed_sync);
  EXPECT_TRUE(recover(disk, close, [] {}).faults.empty());
  EXPECT_THROW(recover(disk, close, [] { throw std::runtime_error("bug"); }), std::runtime_error);
}

TEST(DiskRecovery, ALeakedFileOrLockCannotTouchTheNextProcess) {
  for (const Fault::Kind kind : {Fault::Kind::kill, Fault::Kind::io_error}) {
    Disk disk;
    std::unique_ptr<rocksdb::WritableFile> leaked;
    rocksdb::FileLock* old_lock = nullptr;
    rocksdb::FileLock* new_lock = nullptr;
    EXPECT_OK(disk.env()->NewWritableFile("/f", &leaked, {}));
    EXPECT_OK(disk.env()->LockFile("/lock", &old_lock));
    EXPECT_OK(leaked->Append("a"));
    disk.strike({.kind = kind});
    disk.restart();
    EXPECT_TRUE(leaked->Append("b").IsIOError());
    leaked.reset();
    EXPECT_EQ(contents(disk, "/f"), "a");
    EXPECT_OK(disk.env()->LockFile("/lock", &new_lock));
    EXPECT_OK(disk.env()->UnlockFile(old_lock));
    EXPECT_FALSE(disk.env()->LockFile("/lock", &old_lock).ok());
    EXPECT_OK(disk.env()->UnlockFile(new_lock));
  }
}

TEST(DiskRecovery, APreparedTransactionSurvivesAKill) {
  for (const bool closes : {true, false}) {
    Disk disk;
    std::unique_ptr<rocksdb::TransactionDB> database;
    const auto open = [&] {
      rocksdb::TransactionDBOptions policy;
      policy.write_policy = rocksdb::WRITE_PREPARED;
      rocksdb::TransactionDB* opened = nullptr;
      EXPECT_OK(rocksdb::TransactionDB::Open(options_on(disk), policy, "/db", &opened));
      database.reset(opened);
    };
    open();
    std::unique_ptr<rocksdb::Transaction> transaction(database->BeginTransaction({}));
    EXPECT_OK(transaction->SetName("t"));
    EXPECT_OK(transaction->Put("key", "value"));
    EXPECT_OK(transaction->Prepare());
    disk.strike({});
    const auto close = [&] {
      expect_kill(*database);
      transaction.reset();
      database.reset();
    };
    const auto leak = [&] {
      abandon(std::move(transaction));
      abandon(std::move(database));
    };
    recover(disk, closes ? std::function(close) : std::function(leak), open);
    transaction.reset(database->GetTransactionByName("t"));
    ASSERT_TRUE(transaction);
    EXPECT_OK(transaction->Commit());
    EXPECT_EQ(value_of(*database, "key"), "value");
  }
}

}  // namespace
}  // namespace reclaimsim
