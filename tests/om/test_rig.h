// A rig that a test drives with lines of a trace, and can look into between them.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/tables/records.pb.h"
#include "properties/om/checks/rig.h"
#include "properties/om/own/own_target.h"
#include "reclaimsim/run.h"

namespace reclaimsim::om::impl {

using Lines = std::vector<std::string>;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::vector<Subject>& om_alone();
// Here ';' ends a line too.
Trace trace_of(std::string text);

class TestRig final : public Recorder {
 public:
  explicit TestRig(const std::string& header = "set store=memory");

  // Returns the last reply. A property that fails, fails the test.
  std::string run(const std::string& lines);
  // The same, but it stops at a failed property and leaves that in `failure`.
  std::string attempt(const std::string& lines);

  [[nodiscard]] const Node& node() const { return own.server->node(); }
  // The index of the latest transaction.
  [[nodiscard]] std::uint64_t index() const { return raw(own.log.last); }
  // The row of a key in the flat bucket b.
  [[nodiscard]] proto::KeyInfo live_key(std::string_view key) const;
  [[nodiscard]] std::size_t row_count(Table table) const;
  // Each dead version, as "b/k [4, 9)", or in a snapshot "b/k [4, 9) in snapshot s of b".
  Lines dead_versions();

  void fail(Failure found) override;
  [[nodiscard]] bool failed() const override { return failure.has_value(); }
  void probe(std::string_view name) override { ++probes[std::string(name)]; }
  void tally(std::string_view /*row*/, std::string_view /*column*/) override {}
  [[nodiscard]] bool narrating() const override { return false; }
  void note(std::string /*line*/) override {}

  std::optional<Failure> failure;
  Counts probes;
  Rig rig;
  OwnTarget& own;

 private:
  explicit TestRig(const Setup& setup);
  std::string apply(const Event& event);
};

}  // namespace reclaimsim::om::impl
