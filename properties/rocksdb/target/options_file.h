// The syntax of an OPTIONS file. RocksDB's own reader refuses the options of other releases, drops
// a user's classes without a word, and names no line for a bad value.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim::rocksdb_subject {

struct OptionsFile {
  struct Entry {
    std::string name;
    std::string value;
    std::size_t line;
  };
  using Entries = std::map<std::string, Entry>;  // by name in lower case
  struct FamilySection {
    std::string name;
    Entries entries = {};  // with those of its block-based table
  };

  std::string release = {};  // that wrote it, if it says so
  Entries database = {};
  std::vector<FamilySection> families = {};  // `default` first
};

// Throws InputError, with the line.
OptionsFile parse_options_file(std::string_view text, std::string_view file_name);

}  // namespace reclaimsim::rocksdb_subject
