// The linked release's options by their names, through its own parser.
#pragma once

#include <rocksdb/options.h>
#include <rocksdb/table.h>

#include <string>
#include <string_view>

#include "reclaimsim/event.h"

namespace reclaimsim::rocksdb_subject {

// A field of a struct is an option of its own here, as in `compression_opts.level`.
struct OptionName {
  enum class Scope { database, family, table };
  std::string name;
  Scope scope;
};

// In any letter case. Null if this release has no such option.
const OptionName* find_option(std::string_view name);

// The fields of a struct such as `compression_opts`; or else the one option. Throws InputError.
Values fields_of(std::string_view name, std::string_view value);

struct OptionSet {
  rocksdb::Options general = {};
  rocksdb::BlockBasedTableOptions table = {};

  rocksdb::Status set(const OptionName& option, std::string_view value);
  // As an OPTIONS file would have them.
  [[nodiscard]] Values list() const;
};

// What a trace without settings runs with.
const OptionSet& base_options();

std::string in_lower_case(std::string_view text);

}  // namespace reclaimsim::rocksdb_subject
