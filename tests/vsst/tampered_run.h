#pragma once

#include <gtest/gtest.h>
#include <rocksdb/env.h>

#include <fstream>
#include <sstream>

#include "properties/vsst/subject.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/run.h"

namespace reclaimsim::vsst {

inline const Subject& tree() {
  static const Subject one = subject();
  return one;
}

inline Trace parsed(const std::string& text) { return parse_trace(text, "test", {&tree(), 1}); }

inline std::string failed_property(const std::optional<Failure>& failure) {
  return failure ? failure->property : "none";
}

// A run whose disk the test can tamper with between events.
class TamperedRun {
 public:
  explicit TamperedRun(const std::string& text) : execution_(tree(), parsed(text), true) {
    apply(text);
  }

  std::string apply(const std::string& text) {
    for (const Event& event : parsed(text).events) execution_.apply(event);
    return failed_property(execution_.failure());
  }

  Disk& disk() { return *const_cast<Disk*>(execution_.world().disk()); }
  [[nodiscard]] const Execution& execution() const { return execution_; }

  void overwrite(const std::string& name, const std::string& bytes) {
    ASSERT_TRUE(rocksdb::WriteStringToFile(disk().env(), bytes, "/store/" + name, true).ok());
  }

 private:
  Execution execution_;
};

inline std::string bug_scenario(const std::string& bug) {
  std::ostringstream text;
  text << std::ifstream(RECLAIMSIM_SOURCE_DIR "/scenarios/vsst/bugs/" + bug + ".trace").rdbuf();
  return text.str();
}

}  // namespace reclaimsim::vsst
