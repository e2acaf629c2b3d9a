#pragma once

#include <cstdint>
#include <optional>

namespace reclaimsim::om::impl {

// A request's position in the log: the one clock that intervals are measured on.
enum class TxIndex : std::uint64_t {};
enum class ObjectId : std::uint64_t {};
enum class BlockId : std::uint64_t {};
enum class SnapshotId : std::uint64_t {};
enum class ClientId : std::uint64_t {};
enum class Milliseconds : std::uint64_t {};

// Whose tables: a snapshot's, or with none the active store's.
using StoreId = std::optional<SnapshotId>;

enum class Layout : std::uint8_t { flat, directories };

template <typename Id>
constexpr std::uint64_t raw(Id id) {
  return static_cast<std::uint64_t>(id);
}

// One transaction can name this many objects, which limits the depth of a path.
constexpr std::uint64_t kObjectsPerTransaction = 256;

constexpr ObjectId object_id(TxIndex index, std::uint64_t offset = 0) {
  return ObjectId{(std::uint64_t{2} << 62U) | (raw(index) * kObjectsPerTransaction + offset)};
}

// Marks a record of blocks that no key ever showed.
constexpr ObjectId kNoObject{0};

}  // namespace reclaimsim::om::impl
