// What happened, kept only for runs that a person will read.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "properties/rocksdb/target/instance.h"
#include "reclaimsim/kit/history.h"

namespace reclaimsim::rocksdb_subject {

// Each live table and blob file, as `000009.sst (L0, a..c, seq 1-3)`, by its name.
using Layout = std::map<std::string, std::string>;
Layout layout_of(const Instance& instance);

// A sentence is about a write, or else about a fault or a change of files.
class Journal : public kit::History<std::optional<model::Write>> {
 public:
  using History::History;

  void wrote(std::span<const model::Write> writes, std::string_view remark);
  // Records how the live files differ from those of the last look, and returns that in words.
  std::string look(Layout layout);

  // The last few of each.
  [[nodiscard]] std::vector<std::string> writes_to(std::string_view family,
                                                   std::string_view key) const;
  [[nodiscard]] std::vector<std::string> recent_changes() const;

 private:
  Layout layout_;
};

}  // namespace reclaimsim::rocksdb_subject
