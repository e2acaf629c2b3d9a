// RocksDB's SstFileReader hides tombstones, and a diff needs them. So as a file of a tracked column
// is written, its deleted keys are collected into one of its table properties.
#pragma once

#include <rocksdb/table_properties.h>

#include <memory>
#include <string>

#include "impl/store/table_files.h"

namespace reclaimsim::store {

std::shared_ptr<rocksdb::TablePropertiesCollectorFactory> make_tombstone_collector();

std::unique_ptr<KeyCursor> read_tombstones(const rocksdb::TableProperties& properties,
                                           const std::string& prefix);

}  // namespace reclaimsim::store
