#include "impl/store/tombstones.h"

#include <fmt/core.h>

#include <charconv>
#include <utility>

namespace reclaimsim::store {
namespace {

// Holds each key as "<length>:<key>".
constexpr const char* kTombstonesProperty = "reclaimsim.tombstones";

class TombstoneCollector final : public rocksdb::TablePropertiesCollector {
 public:
  rocksdb::Status AddUserKey(const rocksdb::Slice& key, const rocksdb::Slice& /*value*/,
                             rocksdb::EntryType type, rocksdb::SequenceNumber /*sequence*/,
                             std::uint64_t /*file_size*/) override {
    if (type == rocksdb::kEntryDelete)
      keys_ += fmt::format("{}:{}", key.size(), key.ToStringView());
    return rocksdb::Status::OK();
  }
  rocksdb::Status Finish(rocksdb::UserCollectedProperties* properties) override {
    if (!keys_.empty()) properties->emplace(kTombstonesProperty, keys_);
    return rocksdb::Status::OK();
  }
  rocksdb::UserCollectedProperties GetReadableProperties() const override { return {}; }
  const char* Name() const override { return "TombstoneCollector"; }

 private:
  std::string keys_;
};

class TombstoneCollectorFactory final : public rocksdb::TablePropertiesCollectorFactory {
 public:
  rocksdb::TablePropertiesCollector* CreateTablePropertiesCollector(Context /*context*/) override {
    return new TombstoneCollector();
  }
  const char* Name() const override { return "TombstoneCollectorFactory"; }
};

class TombstoneCursor final : public KeyCursor {
 public:
  TombstoneCursor(std::string keys, std::string prefix)
      : keys_(std::move(keys)), prefix_(std::move(prefix)), unread_(keys_) {
    advance();
  }
  std::optional<std::string_view> key() const override { return key_; }
  void next() override { advance(); }

 private:
  void advance() {
    while (!unread_.empty()) {
      std::size_t length = 0;
      std::from_chars(unread_.data(), unread_.data() + unread_.size(), length);
      unread_ = unread_.substr(unread_.find(':') + 1);
      key_ = unread_.substr(0, length);
      unread_ = unread_.substr(length);
      if (key_->starts_with(prefix_)) return;
    }
    key_.reset();
  }

  std::string keys_;
  std::string prefix_;
  std::string_view unread_;
  std::optional<std::string_view> key_;
};

}  // namespace

std::shared_ptr<rocksdb::TablePropertiesCollectorFactory> make_tombstone_collector() {
  return std::make_shared<TombstoneCollectorFactory>();
}

std::unique_ptr<KeyCursor> read_tombstones(const rocksdb::TableProperties& properties,
                                           const std::string& prefix) {
  const rocksdb::UserCollectedProperties& collected = properties.user_collected_properties;
  const auto keys = collected.find(kTombstonesProperty);
  return std::make_unique<TombstoneCursor>(keys == collected.end() ? "" : keys->second, prefix);
}

}  // namespace reclaimsim::store
