// Several clients. RocksDB has no planted bugs, so each check is shown to fail by tampering.
#include "properties/rocksdb/clients/checks.h"
#include "properties/rocksdb/target/files.h"
#include "sim/trace/grammar.h"
#include "tests/rocksdb/commands.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using testing::HasSubstr;
using RocksClients = RocksCommands;

TEST_F(RocksClients, SeedsOverlapTheirCallsAndRepeatThemselves) {
  run_command({&real_, 1}, {"run", "--focus", "threads", "--seeds", "1..8", "--rerun-every", "1",
                            "--keep-going", "--shrink-time", "0", "--json", "report.json"});
  const nlohmann::json report = nlohmann::json::parse(text_of("report.json"));
  EXPECT_EQ(report["errors"].size(), 0) << report["errors"];
  int overlaps = 0;
  for (const auto& row : report["table"]) {
    for (const int hits : row) overlaps += hits;
  }
  EXPECT_GT(overlaps, 0);
}

TEST_F(RocksClients, APlainSearchHasThemUnlessItFixesASetting) {
  run_command({&real_, 1}, {"run", "--seed", "26", "--events", "5", "--save-trace", "plain.trace"});
  EXPECT_THAT(text_of("plain.trace"), HasSubstr("set clients="));
  output_of({"run", "--seed", "26", "--events", "2", "--set", "write_path=unordered"}, 0);
}

TEST_F(RocksClients, TwoThreadsThatWriteOneFileShareItsOffset) {
  save("a.trace",
       "subject rocksdb\nset clients=2\nset families=2\n"
       "pause-thread t1 at=write in=rocksdb::WritableFileWriter::WriteBuffered\n"
       "put a\nhold wal client=2\nput b family=f client=2\nsettle\n");
  output_of({"replay", "a.trace"}, 0);
}

TEST_F(RocksClients, ARunIsTheSameAfterOthersWithAndWithoutThreads) {
  const std::string threaded = kRoot / "scenarios/rocksdb/clients-overlap.trace";
  save("plain.trace", "subject rocksdb\nput a\nflush\n");
  const auto alone = json_of({"replay", threaded}, 0)["digest"];
  const auto mixed =
      json_of({"replay", "plain.trace", threaded, "./plain.trace", threaded}, 0)["traces"];
  EXPECT_EQ(mixed[0]["digest"], mixed[2]["digest"]);
  EXPECT_EQ(mixed[1]["digest"], alone);
  EXPECT_EQ(mixed[3]["digest"], alone);
}

TEST_F(RocksClients, WithOneClientThereAreNoThreadsToPause) {
  save("one.trace", "subject rocksdb\npause-thread t2\nput a client=2\npass-time\nget a\n");
  EXPECT_THAT(output_of({"replay", "one.trace"}, 0), HasSubstr("no threads"));
}

TEST_F(RocksClients, WhatTheyCannotDoIsNamed) {
  save("a.trace", "subject rocksdb\nset clients=2\nsecondary\nput a during=flush\n");
  const std::string unchecked = json_of({"replay", "a.trace"}, 0)["unchecked"].dump();
  EXPECT_THAT(unchecked, HasSubstr("`secondary` does nothing"));
  EXPECT_THAT(unchecked, HasSubstr("`put during=` does nothing"));
  EXPECT_THAT(output_of({"export", "a.trace"}, 2), HasSubstr("several clients"));
  EXPECT_THAT(output_of({"replay", "a.trace", "--set", "write_path=unordered"}, 2),
              HasSubstr("unordered"));
}

// The checks alone, on this thread.
class RocksSharedChecks : public testing::Test, public Recorder {
 protected:
  void SetUp() override {
    ASSERT_TRUE(rig_.open(Opening::Mode::create).ok());
    ASSERT_TRUE(sync_directory(rig_.env(), "/").ok());
    rig_.lives["default"] = std::make_shared<FamilyLife>(FamilyLife{"default", "default"});
    rig_.adopt(rig_.instance->give_up_families().at("default"));
    rig_.history.restart({{.store = {{{"default", {}}}}}});
  }

  void put_in_the_model(const std::string& value, bool synced) {
    ASSERT_TRUE(rig_.history.end(rig_.history.begin([=](model::ExposedStore& state) {
      state.write({{{model::Write::Kind::put, "default", "a", value}}});
      if (synced) state.sync();
    })));
  }

  void fail(Failure failure) override {
    if (!failed()) said_ = failure.property + ": " + failure.message;
  }
  [[nodiscard]] bool failed() const override { return !said_.empty(); }
  void probe(std::string_view) override {}
  void tally(std::string_view, std::string_view) override {}
  [[nodiscard]] bool narrating() const override { return false; }
  void note(std::string) override {}

  std::string said_;
  SharedRig rig_{make_setup(subject(), {}), *this};
};

TEST_F(RocksSharedChecks, AWriteThatNoClientMadeIsAWrongRead) {
  ASSERT_TRUE(rig_.db().Put({}, "a", "v1").ok());
  check_all_reads(rig_);
  EXPECT_THAT(said_, HasSubstr("read-matches-model: a scan has a key that should not be there"));
}

TEST_F(RocksSharedChecks, APowerLossMayTakeOnlyWhatWasNotSynced) {
  put_in_the_model("v1", false);
  rig_.disk.strike({.kind = Fault::Kind::power_loss});
  reopen_and_check(rig_);
  EXPECT_EQ(said_, "");
  put_in_the_model("v2", true);
  put_in_the_model("v3", false);
  rig_.disk.strike({.kind = Fault::Kind::power_loss});
  reopen_and_check(rig_);
  EXPECT_THAT(said_, HasSubstr("loses a key: a reads as nothing, and should be \"v2\" or \"v3\""));
}

TEST_F(RocksSharedChecks, AKillMayTakeNothing) {
  put_in_the_model("v1", false);
  rig_.disk.strike({.kind = Fault::Kind::kill});
  reopen_and_check(rig_);
  EXPECT_THAT(said_, testing::StartsWith("recovers: "));
}

TEST_F(RocksSharedChecks, AnOptionMustStayAsItWasSet) {
  rig_.family("default")->options["disable_auto_compactions"] = "false";
  check_options_stay(rig_);
  EXPECT_EQ(said_, "");
  ASSERT_TRUE(rig_.db().SetOptions({{"disable_auto_compactions", "true"}}).ok());
  check_options_stay(rig_);
  EXPECT_THAT(said_, testing::StartsWith("options-stay: "));
}

TEST_F(RocksSharedChecks, AStrayTableIsALeak) {
  ASSERT_TRUE(rocksdb::WriteStringToFile(&rig_.env(), "", "/db/000999.sst").ok());
  check_shared_files(rig_);
  EXPECT_THAT(said_, testing::StartsWith("no-leak: "));
}

TEST_F(RocksSharedChecks, ALiveTableMustExist) {
  ASSERT_TRUE(rig_.db().Put({}, "a", "v1").ok());
  ASSERT_TRUE(rig_.db().Flush({}).ok());
  ASSERT_TRUE(rig_.env().DeleteFile("/db/" + data_files_in(rig_.env(), "/db").at(0)).ok());
  check_shared_files(rig_);
  EXPECT_THAT(said_, testing::StartsWith("no-referenced-reclaim: "));
}

}  // namespace
}  // namespace reclaimsim::rocksdb_subject
