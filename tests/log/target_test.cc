// The events and their checks against a target that is not our implementation: a map, which the
// tests damage.
#include <gtest/gtest.h>

#include "properties/log/events/operation.h"
#include "properties/log/state/settings.h"

namespace reclaimsim::log {
namespace {

struct MapTarget final : target::Target {
  [[nodiscard]] bool has_master() const override { return true; }
  [[nodiscard]] std::optional<target::Stop> stop() const override { return stopped; }
  // Loses the write that it stopped in.
  target::Answer recover() override {
    stopped.reset();
    held.erase(last_written);
    return {};
  }
  target::Answer write(const model::Write& write) override {
    held[write.key] = {*write.value, ++version};
    last_written = write.key;
    return {.version = target::Version{version}};
  }
  [[nodiscard]] std::optional<model::Object> get(const model::Key& key) const override {
    return held.contains(key) ? std::optional(held.at(key)) : std::nullopt;
  }
  [[nodiscard]] model::Objects objects() const override {
    ++full_reads;
    return held;
  }
  target::Answer roll() override { return {}; }
  target::Step step(target::Service, std::size_t) override {
    return {.worked = !moved.empty(), .moved = std::exchange(moved, {})};
  }
  [[nodiscard]] std::uint64_t count(target::Counted) const override { return held.size(); }
  [[nodiscard]] target::Hints hints() const override { return {}; }
  void inject_disk_fault(const Event&) override {}
  void disarm_disk_fault() override {}
  [[nodiscard]] bool disk_fault_armed() const override { return false; }
  void take_down(target::BackupId, std::uint64_t) override {}
  void bring_up(target::BackupId) override {}
  [[nodiscard]] bool is_up(target::BackupId) const override { return true; }
  [[nodiscard]] std::size_t backups_up() const override { return 3; }

  model::Objects held;
  std::vector<model::Key> moved;
  model::Key last_written;
  std::optional<target::Stop> stopped;
  std::uint64_t version = 0;
  mutable std::uint64_t full_reads = 0;
};

struct KeepingRecorder final : Recorder {
  void fail(Failure failure) override { property = failure.property; }
  [[nodiscard]] bool failed() const override { return !property.empty(); }
  void probe(std::string_view) override {}
  void tally(std::string_view, std::string_view) override {}
  [[nodiscard]] bool narrating() const override { return false; }
  void note(std::string) override {}

  std::string property;
};

Setup default_setup() {
  Setup setup;
  for (const SettingSpec& spec : kit::specs_of(settings())) {
    setup.settings[spec.field.name] = spec.default_value;
  }
  return setup;
}

class LogTarget : public testing::Test {
 protected:
  // Leaves the next full read as far off as it can be, and then loses a key.
  void fill_and_damage(int keys) {
    for (int key = 0; key < keys; ++key) apply_event(rig_, {"put", {std::to_string(key)}});
    while (state_.events_since_full_read != 0) apply_event(rig_, {"roll"});
    ASSERT_EQ(recorder_.property, "");
    target_.held.erase({0, "1"});
  }

  int rolls_until_failure() {
    int rolls = 0;
    for (; !recorder_.failed() && rolls < 1000; ++rolls) apply_event(rig_, {"roll"});
    return rolls;
  }

  State state_{default_setup()};
  MapTarget target_;
  KeepingRecorder recorder_;
  Reporter reporter_{recorder_};
  Rig rig_{state_, target_, reporter_};
};

TEST_F(LogTarget, ASmallStoreIsReadWholeAfterEveryEvent) {
  fill_and_damage(32);
  EXPECT_EQ(rolls_until_failure(), 1);
}

TEST_F(LogTarget, ALargeStoreIsReadWholeNowAndThen) {
  fill_and_damage(3200);
  EXPECT_LT(target_.full_reads, 200U);
  EXPECT_EQ(rolls_until_failure(), 100);
  EXPECT_EQ(recorder_.property, "read-matches-model");
}

TEST_F(LogTarget, WhatAStepMovedIsReadAtOnce) {
  fill_and_damage(320);
  target_.moved = {{0, "1"}};
  apply_event(rig_, {"step", {"compactor"}});
  EXPECT_EQ(recorder_.property, "read-matches-model");
}

TEST_F(LogTarget, AGetIsCheckedAtOnce) {
  fill_and_damage(320);
  apply_event(rig_, {"get", {"1"}});
  EXPECT_EQ(recorder_.property, "read-matches-model");
}

TEST_F(LogTarget, AnAcknowledgementCountsAfterADiskErrorButNotAfterAKill) {
  target_.stopped = {.by_disk_fault = true, .killed = true};
  apply_event(rig_, {"put", {"a"}});
  EXPECT_EQ(recorder_.property, "");
  target_.stopped = {.by_disk_fault = true, .killed = false};
  apply_event(rig_, {"put", {"b"}});
  EXPECT_EQ(recorder_.property, "recovers");
}

TEST_F(LogTarget, SettleReadsEverything) {
  fill_and_damage(320);
  settle_target(rig_);
  EXPECT_EQ(recorder_.property, "read-matches-model");
}

}  // namespace
}  // namespace reclaimsim::log
