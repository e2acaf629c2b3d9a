// The store beside its model, which is a map for each prefix of the puts that a crash may keep.
#pragma once

#include <reclaimsim/prefixes.h>
#include <reclaimsim/recovery.h>
#include <reclaimsim/rocksdb_options.h>
#include <reclaimsim/swarm.h>

#include <optional>

#include "store.h"

inline std::vector<reclaimsim::EventSpec> store_events() {
  using namespace reclaimsim;
  std::vector<EventSpec> events = fault_events();  // crash and fault
  events.push_back({.word = "put",
                    .arguments = {name_field("key"), name_field("value")},
                    .options = {choice_field("sync", {"yes", "no"})}});
  events.push_back({.word = "collect", .role = EventSpec::Role::background});
  return events;
}

class StoreWorld final : public reclaimsim::World {
 public:
  StoreWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : recorder_(recorder), sync_directory_(setup.text("sync-directory") == "yes") {
    disk_.refuse_options_files();
    recover();
  }

  std::string apply(const reclaimsim::Event& event) override {
    rocksdb::Status status;
    if (event.word == "put") status = put(event);
    if (event.word == "collect") status = store_->collect();
    reclaimsim::apply_fault_event(disk_, event);

    Rows found;
    if (status.ok()) status = store_->read_all(found);
    // Once a fault has struck, nothing that the store says counts.
    if (disk_.struck()) return recover();
    if (!status.ok() || found != model_.latest()) fail("read-matches-model", status, found);
    return "ok";
  }

  void settle() override {
    disk_.disarm();
    apply({"collect"});
    std::vector<std::string> files;
    if (disk_.env()->GetChildren("values", &files).ok() && files.size() > model_.latest().size()) {
      recorder_.fail({"no-leak", "there are more files than keys"});
    }
  }

  [[nodiscard]] std::vector<reclaimsim::Event> enabled() const override {
    return {{"put", {"a", "1"}}, {"put", {"a", "2"}, {{"sync", "no"}}},
            {"put", {"b", "1"}}, {"collect"},
            {"crash"},           {"crash", {"power-loss"}}};
  }

  reclaimsim::Generator generator(std::string_view, reclaimsim::Choices& swarm) const override {
    return reclaimsim::swarm_generator(store_events(), swarm);
  }

  [[nodiscard]] const reclaimsim::Disk* disk() const override { return &disk_; }

 private:
  rocksdb::Status put(const reclaimsim::Event& event) {
    const std::string& key = event.arguments[0];
    const std::string& value = event.arguments[1];
    const bool durable = event.option("sync") != "no";
    model_.write([&](Rows& rows) { rows[key] = value; });
    rocksdb::Status status = store_->put(key, value, durable);
    if (status.ok() && !disk_.struck()) durable ? model_.sync() : model_.acknowledge();
    return status;
  }

  std::string recover() {
    rocksdb::Options options;
    options.create_if_missing = true;
    reclaimsim::make_deterministic(options, disk_);
    rocksdb::Status status;
    Rows found;
    const auto close = [&] { store_.reset(); };
    const auto open = [&] {
      status = store_.emplace(options, sync_directory_).open();
      if (status.ok()) status = store_->read_all(found);
    };
    const reclaimsim::Loss loss = reclaimsim::recover(disk_, close, open).loss;
    if (!status.ok() || !model_.recover(loss, found)) fail("recovers", status, found);
    return "recovered";
  }

  void fail(const std::string& property, const rocksdb::Status& status, const Rows& found) {
    recorder_.fail({property, "the store should hold " + describe(model_.latest()) +
                                  ", but gives " +
                                  (status.ok() ? describe(found) : status.ToString())});
  }

  static std::string describe(const Rows& rows) {
    std::string text;
    for (const auto& [key, value] : rows) {
      text.append(text.empty() ? "" : " ").append(key).append("=").append(value);
    }
    return '{' + text + '}';
  }

  reclaimsim::Recorder& recorder_;
  bool sync_directory_;
  reclaimsim::Prefixes<Rows> model_;
  reclaimsim::Disk disk_;
  std::optional<Store> store_;  // after the disk, so that it closes first
};

inline reclaimsim::Subject store_subject() {
  using namespace reclaimsim;
  return {.name = "store",
          .events = store_events(),
          .settings = {{choice_field("sync-directory", {"no", "yes"}), "no"}},
          .events_per_seed = 30,
          .open = [](const Setup& setup, Recorder& recorder) {
            return std::make_unique<StoreWorld>(setup, recorder);
          }};
}
