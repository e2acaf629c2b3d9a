#include "impl/om/keys/key_info.h"

#include <fmt/core.h>

#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {

std::optional<std::string_view> metadata(const proto::KeyInfo& key, std::string_view name) {
  for (const proto::KeyValue& pair : key.metadata()) {
    if (pair.key() == name) return pair.value();
  }
  return std::nullopt;
}

void set_metadata(proto::KeyInfo& key, std::string_view name, std::string_view value) {
  erase_metadata(key, name);
  proto::KeyValue& pair = *key.add_metadata();
  pair.set_key(std::string(name));
  pair.set_value(std::string(value));
}

void erase_metadata(proto::KeyInfo& key, std::string_view name) {
  for (int position = 0; position < key.metadata_size(); ++position) {
    if (key.metadata(position).key() == name)
      return key.mutable_metadata()->DeleteSubrange(position, 1);
  }
}

const Locations& locations(const proto::KeyInfo& key) {
  return (key.location_lists().empty() ? proto::KeyLocationList::default_instance()
                                       : key.location_lists(0))
      .locations();
}

Locations& locations(proto::KeyInfo& key) {
  if (key.location_lists().empty()) key.add_location_lists();
  return *key.mutable_location_lists(0)->mutable_locations();
}

bool is_multipart(const proto::KeyInfo& key) {
  return !key.location_lists().empty() && key.location_lists(0).is_multipart_key();
}

void add_block(proto::KeyInfo& key, BlockId block) {
  proto::KeyLocation& location = *locations(key).Add();
  proto::ContainerBlockId& id = *location.mutable_block_id()->mutable_container_block_id();
  id.set_container_id(1);
  id.set_local_id(static_cast<std::int64_t>(block));
  location.set_offset(0);
  location.set_length(0);
}

BlockId block_id(const proto::KeyLocation& location) {
  return static_cast<BlockId>(location.block_id().container_block_id().local_id());
}

std::vector<BlockId> block_ids(const proto::KeyInfo& key) {
  std::vector<BlockId> blocks;
  blocks.reserve(locations(key).size());
  for (const proto::KeyLocation& location : locations(key)) blocks.push_back(block_id(location));
  return blocks;
}

void take_blocks(proto::KeyInfo& key, const proto::KeyInfo& source, std::uint64_t count,
                 std::uint64_t bytes) {
  Locations& taken = locations(key);
  taken.Clear();
  for (std::uint64_t block = 0; block < count; ++block) {
    proto::KeyLocation& location = *taken.Add();
    location = locations(source).Get(static_cast<int>(block));
    location.set_length(bytes / count + (block + 1 == count ? bytes % count : 0));
  }
  key.set_data_size(bytes);
}

void drop_first_blocks(proto::KeyInfo& key, std::uint64_t count) {
  locations(key).DeleteSubrange(0, static_cast<int>(count));
}

proto::KeyInfo new_key(const Transaction& transaction, std::string_view bucket,
                       std::string_view path, ObjectId parent) {
  proto::KeyInfo key;
  key.set_volume_name(std::string(kVolume));
  key.set_bucket_name(std::string(bucket));
  key.set_key_name(std::string(path));
  key.set_data_size(0);
  key.set_type(proto::RATIS);
  key.set_factor(proto::ONE);
  key.add_location_lists();
  key.set_creation_time(raw(transaction.time()));
  key.set_object_id(raw(object_id(transaction.index())));
  key.set_parent_id(raw(parent));
  key.set_is_file(true);
  touch(transaction, key);
  return key;
}

void touch(const Transaction& transaction, proto::KeyInfo& key) {
  key.set_modification_time(raw(transaction.time()));
  key.set_update_id(raw(transaction.index()));
}

std::string interval_text(const proto::KeyInfo& version) {
  const auto end = [](bool known, std::uint64_t index) {
    return known ? std::to_string(index) : "unknown";
  };
  return fmt::format("[{}, {})", end(version.has_seq_num_min(), version.seq_num_min()),
                     end(version.has_seq_num_max(), version.seq_num_max()));
}

}  // namespace reclaimsim::om::impl
