// The library beside its model, which is a map for each state that a crash may leave.
#pragma once

#include <reclaimsim/prefixes.h>
#include <reclaimsim/recovery.h>
#include <reclaimsim/subject.h>

#include <optional>

#include "library.h"

class LibraryWorld final : public reclaimsim::World {
 public:
  using Documents = std::map<std::string, std::string>;

  LibraryWorld(const reclaimsim::Setup& setup, reclaimsim::Recorder& recorder)
      : recorder_(recorder),
        looks_again_(setup.text("look-again") == "yes"),
        requests_left_(setup.number("requests")) {
    disk_.mount("/library");
    recover();
  }

  std::string apply(const reclaimsim::Event& event) override {
    if (requests_left_ > 0) --requests_left_;
    reclaimsim::apply_fault_event(disk_, event);
    // A fault may also have struck the collector, since the last event.
    if (disk_.struck()) return recover();
    const std::string name(event.argument(0));
    const std::string document(event.argument(1));
    if (event.word == "put") {
      model_.write([&](Documents& documents) { documents[name] = document; });
      library_->put(name, document);
    } else if (event.word == "erase") {
      model_.write([&](Documents& documents) { documents.erase(name); });
      library_->erase(name);
    }
    const Documents found = library_->read_all();
    if (disk_.struck()) return recover();
    model_.sync();
    if (found != model_.latest()) fail("read-matches-model", found);
    return "ok";
  }

  void settle() override {
    disk_.disarm();
    if (disk_.struck()) recover();
    std::this_thread::sleep_for(2 * Library::kCollectionPeriod);  // takes no real time
    if (const Documents found = library_->read_all(); found != model_.latest()) {
      fail("read-matches-model", found);
    }
    const std::filesystem::directory_iterator files("/library/documents");
    if (std::distance(files, {}) > std::ssize(model_.latest())) {
      recorder_.fail({"no-leak", "there are more documents than names"});
    }
  }

  [[nodiscard]] std::vector<reclaimsim::Event> enabled() const override {
    if (requests_left_ == 0) return {};
    return {{"put", {"a", "x"}}, {"put", {"a", "y"}}, {"put", {"b", "x"}},
            {"erase", {"a"}},    {"crash"},           {"crash", {"power-loss"}}};
  }

  [[nodiscard]] const reclaimsim::Disk* disk() const override { return &disk_; }

 private:
  std::string recover() {
    Documents found;
    const auto close = [&] { library_.reset(); };
    const auto open = [&] { found = library_.emplace("/library", looks_again_).read_all(); };
    if (!model_.recover(reclaimsim::recover(disk_, close, open).loss, found))
      fail("recovers", found);
    return "recovered";
  }

  void fail(const std::string& property, const Documents& found) {
    recorder_.fail({property, "the library should hold " + describe(model_.latest()) +
                                  ", but gives " + describe(found)});
  }

  static std::string describe(const Documents& documents) {
    std::string text;
    for (const auto& [name, document] : documents) {
      text.append(text.empty() ? "" : " ").append(name).append("=").append(document);
    }
    return '{' + text + '}';
  }

  reclaimsim::Recorder& recorder_;
  bool looks_again_;
  std::uint64_t requests_left_;
  reclaimsim::Prefixes<Documents> model_;
  reclaimsim::Disk disk_;
  std::optional<Library> library_;  // after the disk, so that it closes first
};

inline reclaimsim::Subject library_subject() {
  using namespace reclaimsim;
  std::vector<EventSpec> events = fault_events();  // crash and fault
  events.push_back({.word = "put", .arguments = {name_field("name"), name_field("document")}});
  events.push_back({.word = "erase", .arguments = {name_field("name")}});
  return {
      .name = "library",
      .events = events,
      .settings = {{choice_field("look-again", {"no", "yes"}), "no"},
                   {number_field("requests", 0, 1000), "1000"}},
      .scopes = {{.name = "small",
                  .summary = "one request after a document has lost its name",
                  .settings = {{"requests", "3"}},
                  .prelude = {{"put", {"a", "x"}}, {"erase", {"a"}}}}},
      .events_per_seed = 40,
      .open = [](const Setup& setup,
                 Recorder& recorder) { return std::make_unique<LibraryWorld>(setup, recorder); },
      .threads = true};
}
