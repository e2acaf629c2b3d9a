// How a table lies in a RocksDB SST file. SstFileWriter takes each key once and SstFileReader hides
// tombstones, so versions, deletes and range deletes are all stored as plain RocksDB puts, in four
// sections that sort one after the other:
//
//   'e' key ~sequence  ->  'p' value, or 'd'     the entries
//   'm' index          ->  key                   the first key of each block, for size estimates
//   'r' index          ->  begin end sequence    the range deletes
//   'v'                ->  kFormatName
//
// Keys are escaped so that they sort bytewise with the sequence behind them. RocksDB's own tools
// therefore read the files, with no custom comparator.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "impl/vsst/base/keys.h"
#include "impl/vsst/base/options.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
struct Options;
}

namespace reclaimsim::vsst {

inline constexpr char kEntrySection = 'e';
inline constexpr char kMarkSection = 'm';
inline constexpr char kRangeDeleteSection = 'r';
inline constexpr char kFormatSection = 'v';
inline constexpr std::string_view kFormatName = "reclaimsim vsst 1";

// RocksDB's options for our files. They are slow to build, so builders and readers share them.
struct TableFormat {
  explicit TableFormat(const Options& options);

  std::shared_ptr<const rocksdb::Options> rocksdb_options;
  std::uint64_t block_bytes;
};

// Sorts after every version of a lesser key, and before every version of `key`.
std::string encode_seek_key(std::string_view key);

std::string encode_key(const Entry& entry);
std::string encode_value(const Entry& entry);
bool decode_entry(std::string_view key, std::string_view value, Entry& entry);

std::string encode_range_delete(const RangeDelete& range_delete);
bool decode_range_delete(std::string_view bytes, RangeDelete& range_delete);

}  // namespace reclaimsim::vsst
