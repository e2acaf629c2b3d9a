#include "properties/rocksdb/target/family_slots.h"

#include <dlfcn.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <string_view>

namespace reclaimsim::rocksdb_subject {
namespace {

constexpr std::size_t kLeastFamilyBytes = 2 << 10;
constexpr std::size_t kMostFamilyBytes = 8 << 10;

// Its size is a multiple of each number of buckets that such a table has.
struct alignas(16) FamilySlot {
  std::array<std::byte, std::size_t{16} * 3 * 5 * 7 * 13> bytes;
};

constinit std::array<FamilySlot, 256> family_slots = {};
constinit std::array<std::atomic<bool>, family_slots.size()> is_slot_taken = {};

std::size_t slot_index(const void* memory) {
  return (reinterpret_cast<std::uintptr_t>(memory) -
          reinterpret_cast<std::uintptr_t>(family_slots.data())) /
         sizeof(FamilySlot);
}

bool makes_a_family(const void* caller) {
  static constinit std::atomic<const void*> maker = nullptr;
  static constinit std::array<std::atomic<const void*>, 1021> looked_up = {};  // as that is slow
  if (maker != nullptr) return caller == maker;
  const std::size_t index = reinterpret_cast<std::uintptr_t>(caller) % looked_up.size();
  if (looked_up.at(index).exchange(caller) == caller) return false;
  Dl_info found = {};
  if (dladdr(caller, &found) == 0 || found.dli_sname == nullptr) return false;
  if (std::string_view(found.dli_sname).starts_with("_ZN7rocksdb15ColumnFamilySet18CreateColumnF"))
    maker = caller;
  return caller == maker;
}

}  // namespace

void* take_family_slot(std::size_t size, const void* caller) {
  if (size < kLeastFamilyBytes || size > kMostFamilyBytes || !makes_a_family(caller))
    return nullptr;
  // In turn, so that a use after free meets no new family.
  static constinit std::atomic<std::size_t> turn = 0;
  for (std::size_t tries = 0; tries < family_slots.size(); ++tries) {
    const std::size_t index = turn++ % family_slots.size();
    if (!is_slot_taken.at(index).exchange(true)) return &family_slots.at(index);
  }
  return nullptr;
}

std::span<std::byte> family_slot_at(void* memory) {
  if (slot_index(memory) >= family_slots.size()) return {};
  return {static_cast<std::byte*>(memory), kMostFamilyBytes};
}

void release_family_slot(void* memory) { is_slot_taken.at(slot_index(memory)) = false; }

}  // namespace reclaimsim::rocksdb_subject
