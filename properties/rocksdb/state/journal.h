// What happened, kept only for runs that a person will read.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "properties/rocksdb/target/instance.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::rocksdb_subject {

// Each live table and blob file, as `000009.sst (L0, a..c, seq 1-3)`, by its name.
using Layout = std::map<std::string, std::string>;
Layout layout_of(const Instance& instance);

class Journal {
 public:
  void begin(std::uint64_t number, const Event& event);

  // As: event 3 (`put a`).
  [[nodiscard]] std::string cite(std::uint64_t number) const;

  void wrote(std::uint64_t number, std::span<const model::Write> writes, std::string_view remark);
  void happened(std::uint64_t number, std::string_view what);

  // Records how the live files differ from those of the last look, and returns that in words.
  std::string look(std::uint64_t number, Layout layout);

  [[nodiscard]] std::vector<std::string> writes_to(std::string_view family,
                                                   std::string_view key) const;
  // The last few faults and changes of files.
  [[nodiscard]] std::vector<std::string> recent_changes() const;

 private:
  struct Written {
    std::uint64_t event;
    model::Write write;
    std::string remark;
  };

  std::map<std::uint64_t, std::string> events_;
  std::vector<Written> written_;
  std::vector<std::string> changes_;
  Layout layout_;
};

}  // namespace reclaimsim::rocksdb_subject
