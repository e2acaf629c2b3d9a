// The library by itself, in a real directory.
#include "impl/vsst/db.h"

#include <gtest/gtest.h>
#include <rocksdb/sst_file_writer.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "impl/vsst/tables/table_builder.h"

#define ASSERT_OK(call) ASSERT_EQ((call).ToString(), "OK")

namespace reclaimsim::vsst {
namespace {

namespace fs = std::filesystem;

class VsstDb : public testing::Test {
 protected:
  void SetUp() override {
    root_ = testing::TempDir() + "vsst-XXXXXX";
    ASSERT_NE(mkdtemp(root_.data()), nullptr);
    ASSERT_OK(reopen());
  }

  void TearDown() override {
    db_.reset();
    fs::remove_all(root_);
  }

  Status reopen() {
    db_.reset();
    return Db::open(options_, root_ + "/store", db_);
  }

  std::string build(const std::vector<std::string>& keys, Sequence sequence = {}) {
    std::string path = root_ + "/" + std::to_string(++files_built_) + ".sst";
    TableBuilder builder(TableFormat(options_), path);
    for (const std::string& key : keys) {
      EXPECT_TRUE(builder.add(Entry{key, sequence, std::string(100, 'v')}).ok());
    }
    EXPECT_TRUE(builder.finish().ok());
    return path;
  }

  std::string live_keys() {
    std::unique_ptr<Iterator> iterator;
    std::string keys;
    Status status = db_->iterate({}, iterator);
    if (status.ok()) status = iterator->first();
    for (; status.ok() && iterator->valid(); status = iterator->next()) keys += iterator->key();
    return status.ok() ? keys : status.ToString();
  }

  [[nodiscard]] std::vector<fs::path> files_ending(const std::string& extension) const {
    std::vector<fs::path> files;
    for (const auto& entry : fs::directory_iterator(root_ + "/store")) {
      if (entry.path().extension() == extension) files.push_back(entry.path());
    }
    return files;
  }

  [[nodiscard]] const Level& last_level() const { return db_->latest().version->levels().back(); }
  [[nodiscard]] std::string manifest() const { return root_ + "/store/MANIFEST"; }

  static void flip_byte(const fs::path& path, std::streamoff offset) {
    std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
    const int byte = file.seekg(offset).get();
    file.seekp(offset).put(static_cast<char>(~byte));
  }

  static void expect_error(const Status& status, const std::string& words) {
    EXPECT_NE(status.ToString().find(words), std::string::npos) << status.ToString();
  }

  std::string root_;
  Options options_;
  std::unique_ptr<Db> db_;
  int files_built_ = 0;
};

TEST_F(VsstDb, WritesIngestsAndExcisesSurviveReopening) {
  ASSERT_OK(db_->ingest({build({"a", "b", "c", "x"})}));
  ASSERT_OK(db_->ingest({build({"m"})}));
  ASSERT_OK(db_->ingest({}, Span{"b", "c"}));
  ASSERT_OK(db_->write({{.key = "z", .value = ""}, {.key = "a"}, {.key = "w", .end = "y"}}));
  EXPECT_EQ(live_keys(), "cmz");
  ASSERT_OK(reopen());
  EXPECT_EQ(live_keys(), "cmz");
}

TEST_F(VsstDb, TheEmptyKeyIsAKey) {
  ASSERT_OK(db_->write({{.key = "", .value = "first"}}));
  ASSERT_OK(db_->flush());
  std::optional<std::string> value;
  ASSERT_OK(db_->get("", value));
  EXPECT_EQ(value, "first");
}

TEST_F(VsstDb, RemnantsHaveTheirOwnMetadataAndShareOneReader) {
  options_.block_bytes = 1000;
  std::vector<std::string> keys;
  for (int key = 1000; key < 2000; ++key) keys.push_back(std::to_string(key));
  ASSERT_OK(db_->ingest({build(keys)}));
  const Table whole = *last_level()[0];
  ASSERT_OK(db_->ingest({}, Span{"1250", "1500"}));
  ASSERT_OK(reopen());

  ASSERT_EQ(last_level().size(), 2U);
  const Table& left = *last_level()[0];
  const Table& right = *last_level()[1];
  EXPECT_TRUE(left.is_virtual() && right.is_virtual() && left.number != right.number);
  EXPECT_EQ(left.backing, right.backing);
  EXPECT_EQ(left.backing->number, whole.number);
  EXPECT_EQ(left.backing->latest_references, 2U);
  EXPECT_EQ(left.bounds.end, successor("1249"));
  EXPECT_EQ(right.bounds.begin, "1500");
  EXPECT_EQ(right.largest_sequence, whole.largest_sequence);
  EXPECT_NEAR(static_cast<double>(left.bytes) / static_cast<double>(whole.bytes), 0.25, 0.02);
  EXPECT_NEAR(static_cast<double>(right.bytes) / static_cast<double>(whole.bytes), 0.5, 0.02);
  EXPECT_EQ(live_keys().size(), 750U * 4);
  EXPECT_EQ(db_->tables().open_readers(), 1U);
}

TEST_F(VsstDb, AFullLevelGivesUpItsMostlyDeadFileFirst) {
  options_ = {.levels = 3, .block_bytes = 1, .level1_bytes = 1};
  ASSERT_OK(reopen());
  ASSERT_OK(db_->ingest({build({"a", "m", "q"})}));
  ASSERT_OK(db_->ingest({build({"a", "b"}), build({"m", "n", "o", "p"})}));
  ASSERT_OK(db_->ingest({}, Span{"n", "q"}));
  ASSERT_OK(db_->step_compaction());
  ASSERT_TRUE(db_->compaction());
  EXPECT_EQ(db_->compaction()->plan.inputs[1].at(0)->bounds.begin, "m");
  ASSERT_OK(db_->run_background_work());
  EXPECT_EQ(live_keys(), "abmq");
  EXPECT_EQ(files_ending(".sst").size(), last_level().size());
}

TEST_F(VsstDb, RefusesFilesItCannotIngestAndKeepsNoCopy) {
  const std::string plain = root_ + "/plain.sst";
  rocksdb::SstFileWriter writer{rocksdb::EnvOptions(), rocksdb::Options()};
  ASSERT_OK(writer.Open(plain));
  ASSERT_OK(writer.Put("key", "value"));
  ASSERT_OK(writer.Finish());
  const std::string damaged = build({"a"});
  flip_byte(damaged, 20);

  expect_error(db_->ingest({plain}), "not written by a vsst TableBuilder");
  expect_error(db_->ingest({damaged}), "cannot ingest " + damaged);
  expect_error(db_->ingest({root_ + "/absent.sst"}), "absent.sst");
  expect_error(db_->ingest({build({"a"}, Sequence{7})}), "not all zero");
  expect_error(db_->ingest({build({"a", "c"}), build({"b"})}), "overlaps another file");
  expect_error(db_->ingest({}, Span{"b", "a"}), "the range is empty");
  ASSERT_OK(db_->run_background_work());
  EXPECT_TRUE(files_ending(".sst").empty());
  EXPECT_TRUE(fs::exists(plain));
  ASSERT_OK(db_->write({{.key = "k", .value = "v"}}));
}

TEST_F(VsstDb, DroppingAPreparedIngestionUndoesIt) {
  PreparedIngestion prepared;
  ASSERT_OK(db_->prepare_ingestion({build({"a"})}, {}, prepared));
  ASSERT_OK(db_->run_background_work());
  EXPECT_EQ(files_ending(".sst").size(), 1U);
  prepared = {};
  ASSERT_OK(db_->run_background_work());
  EXPECT_TRUE(files_ending(".sst").empty());
}

TEST_F(VsstDb, ATornLogLosesOnlyItsLastBatch) {
  ASSERT_OK(db_->write({{.key = "a", .value = "1"}}));
  ASSERT_OK(db_->write({{.key = "b", .value = "2"}, {.key = "c", .value = "3"}}));
  const fs::path log = files_ending(".log").at(0);
  fs::resize_file(log, fs::file_size(log) - 1);
  ASSERT_OK(reopen());
  EXPECT_EQ(live_keys(), "a");
}

TEST_F(VsstDb, ADamagedOrMissingManifestIsAnErrorAndDeletesNothing) {
  ASSERT_OK(db_->ingest({build({"a"})}));
  db_.reset();
  const auto size = static_cast<std::streamoff>(fs::file_size(manifest()));
  for (std::streamoff offset = 0; offset < size; ++offset) {
    flip_byte(manifest(), offset);
    expect_error(reopen(), "MANIFEST: the record at byte");
    flip_byte(manifest(), offset);
  }
  fs::rename(manifest(), root_ + "/kept");
  expect_error(reopen(), "missing, but the directory holds data");
  fs::rename(root_ + "/kept", manifest());
  ASSERT_OK(reopen());
  EXPECT_EQ(live_keys(), "a");
}

TEST_F(VsstDb, AHoleEndsTheLogUnlessALaterRecordSaysThatItWasSynced) {
  for (const Sync sync : {Sync::no, Sync::yes}) {
    ASSERT_OK(db_->write({{.key = "a", .value = ""}}));
    ASSERT_OK(db_->write({{.key = "b", .value = std::string(2000, 'v')}}, sync));
    ASSERT_OK(db_->write({{.key = "c", .value = ""}}, Sync::no));
    db_.reset();
    std::fstream(files_ending(".log").at(0), std::ios::in | std::ios::out | std::ios::binary)
        .seekp(512)
        .write(std::string(512, '\0').data(), 512);
    if (sync == Sync::yes) break;
    ASSERT_OK(reopen());
    EXPECT_EQ(live_keys(), "a");
  }
  expect_error(reopen(), "is damaged");
}

TEST_F(VsstDb, ACheckpointOpensByItselfAndOverwritesNothing) {
  ASSERT_OK(db_->ingest({build({"a", "b", "c"})}));
  ASSERT_OK(db_->ingest({}, Span{"b", "c"}));
  ASSERT_OK(db_->write({{.key = "d", .value = ""}}, Sync::no));
  ASSERT_OK(db_->checkpoint(root_ + "/copy"));
  expect_error(db_->checkpoint(root_ + "/copy"), "exists already");
  db_.reset();
  fs::remove_all(root_ + "/store");
  ASSERT_OK(Db::open(options_, root_ + "/copy", db_));
  EXPECT_EQ(live_keys(), "acd");
}

TEST_F(VsstDb, OpeningDeletesOrphansButNotTheFilesOfOthers) {
  std::ofstream(root_ + "/store/000099.sst") << "orphan";
  std::ofstream(root_ + "/store/99-notes.sst") << "not ours";
  ASSERT_OK(reopen());
  EXPECT_EQ(files_ending(".sst"), std::vector<fs::path>{root_ + "/store/99-notes.sst"});
}

TEST_F(VsstDb, RefusesASecondOwnerAndOptionsThatCannotWork) {
  std::unique_ptr<Db> second;
  expect_error(Db::open(options_, root_ + "/store", second), "LOCK");
  ASSERT_OK(db_->ingest({build({"a"})}));
  options_.levels = 3;
  expect_error(reopen(), "uses level 6");
  options_.levels = 1;
  expect_error(reopen(), "levels must be from 2 to 7");
}

}  // namespace
}  // namespace reclaimsim::vsst
