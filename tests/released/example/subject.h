// The store beside its model, which is a map.
#pragma once

#include <reclaimsim/disk.h>
#include <reclaimsim/rocksdb_options.h>
#include <reclaimsim/subject.h>

#include <map>
#include <optional>

#include "store.h"

class StoreWorld final : public reclaimsim::World {
 public:
  StoreWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : recorder_(recorder), sync_directory_(setup.text("sync-directory") == "yes") {
    disk_.refuse_options_files();
    recover();
  }

  std::string apply(const reclaimsim::Event& event) override {
    const std::string key(event.argument(0));
    const std::string value(event.argument(1));
    rocksdb::Status status;
    if (event.word == "put") status = store_->put(key, value);
    if (event.word == "compact") status = store_->compact();
    reclaimsim::apply_fault_event(disk_, event);

    const bool crashed = disk_.struck().has_value();
    if (!crashed && !status.ok()) recorder_.fail({"succeeds", status.ToString()});
    if (crashed && !recover()) return "does not open";
    // A put that was cut short may have happened or not.
    if (event.word == "put" && (!crashed || store_->get(key) == value)) model_[key] = value;
    check(crashed ? "recovers" : "read-matches-model");
    return crashed ? "recovered" : "ok";
  }

  void settle() override {
    disk_.disarm();
    disk_.run_background_jobs();
    check("read-matches-model");
  }

  [[nodiscard]] std::vector<reclaimsim::Event> enabled() const override {
    return {{"put", {"a", "1"}}, {"put", {"a", "2"}}, {"put", {"b", "1"}},
            {"compact"},         {"crash"},           {"crash", {"power-loss"}}};
  }

  reclaimsim::Generator generator(std::string_view, reclaimsim::Choices&) const override {
    return [this](reclaimsim::Choices& choices) -> reclaimsim::Event {
      return choices.one_in(8) ? reclaimsim::draw_fault_event(choices) : choices.pick(enabled());
    };
  }

  [[nodiscard]] const reclaimsim::Disk* disk() const override { return &disk_; }

 private:
  // A fault can strike inside the recovery too, so this goes on until one gets through.
  bool recover() {
    rocksdb::Options options;
    options.create_if_missing = true;
    reclaimsim::make_deterministic(options, disk_);
    rocksdb::Status status;
    do {
      store_.reset();
      disk_.restart();
      status = store_.emplace(options, sync_directory_).open();
    } while (disk_.struck());
    if (!status.ok()) recorder_.fail({"recovers", status.ToString()});
    return status.ok();
  }

  void check(const std::string& property) {
    for (const auto& [key, value] : model_) {
      const std::string found = store_->get(key);
      if (found != value) recorder_.fail({property, describe(key, value, found)});
    }
  }

  static std::string describe(const std::string& key, const std::string& value,
                              const std::string& found) {
    return key + " should be " + value + ", but reads as: " + found;
  }

  reclaimsim::Recorder& recorder_;
  bool sync_directory_;
  std::map<std::string, std::string> model_;
  reclaimsim::Disk disk_;
  std::optional<Store> store_;  // after the disk, so that it closes first
};

inline reclaimsim::Subject store_subject() {
  using namespace reclaimsim;
  std::vector<EventSpec> events = fault_events();
  events.push_back({.word = "put", .arguments = {name_field("key"), name_field("value")}});
  events.push_back({.word = "compact", .role = EventSpec::Role::background});
  return {.name = "store",
          .events = events,
          .settings = {{choice_field("sync-directory", {"no", "yes"}), "no"}},
          .events_per_seed = 30,
          .open = [](const Setup& setup, Recorder& recorder) {
            return std::make_unique<StoreWorld>(setup, recorder);
          }};
}
