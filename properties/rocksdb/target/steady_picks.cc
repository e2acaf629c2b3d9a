#include "properties/rocksdb/target/steady_picks.h"

#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <random>
#include <string>

namespace reclaimsim::rocksdb_subject {
namespace {

std::atomic<bool> are_picks_steady = false;

using Twister = std::mt19937_64;

// The same generator under another name, so that its members are not the one that is replaced
// below.
using SpareTwister =
    std::mersenne_twister_engine<unsigned long long, Twister::word_size, Twister::state_size,
                                 Twister::shift_size, Twister::mask_bits, Twister::xor_mask,
                                 Twister::tempering_u, Twister::tempering_d, Twister::tempering_s,
                                 Twister::tempering_b, Twister::tempering_t, Twister::tempering_c,
                                 Twister::tempering_l, Twister::initialization_multiplier>;

}  // namespace

// As libstdc++ lays it out.
struct TwisterState {
  std::array<std::uint64_t, Twister::state_size> words;
  std::size_t next;

  [[nodiscard]] bool was_seeded_with_an_address() const {
    const std::uint64_t seed = words[0];
    return seed % alignof(void*) == 0 && seed >> 32 != 0 && seed >> 48 == 0 &&
           words[1] == seed * Twister::initialization_multiplier + 1;
  }
};

// std::mt19937_64 calls this before its first draw, and whenever it has used up its words.
[[gnu::visibility("default")]] void refill_twister(TwisterState& state) asm(
    "_ZNSt23mersenne_twister_engineImLm64ELm312ELm156ELm31ELm13043109905998158313ELm29E"
    "Lm6148914691236517205ELm17ELm8202884508482404352ELm37ELm18444473444759240704ELm43E"
    "Lm6364136223846793005EE11_M_gen_randEv");
void refill_twister(TwisterState& state) {
  if (are_picks_steady && state.was_seeded_with_an_address()) {
    state.words.fill(1);  // each then draws the first of up to a thousand choices
  } else {
    state.next = state.words.size();
    auto spare = std::bit_cast<SpareTwister>(state);
    spare.discard(1);
    state = std::bit_cast<TwisterState>(spare);
  }
  state.next = 0;
}

// Members of rocksdb::SyncPoint, whose header is not installed.
[[gnu::weak]] void* sync_points() asm("_ZN7rocksdb9SyncPoint11GetInstanceEv");
[[gnu::weak]] void enable_sync_points(void* self) asm("_ZN7rocksdb9SyncPoint16EnableProcessingEv");
[[gnu::weak]] void
set_sync_callback(void* self, const std::string& point, const std::function<void(void*)>& callback) asm(
    "_ZN7rocksdb9SyncPoint11SetCallBackERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE"
    "RKSt8functionIFvPvEE");

void make_picks_steady() {
  are_picks_steady = true;
  if (sync_points == nullptr || enable_sync_points == nullptr || set_sync_callback == nullptr)
    return;
  static std::once_flag once;
  std::call_once(once, [] {
    set_sync_callback(sync_points(), "CompactionPicker::PickFilesMarkedForCompaction",
                      [](void* index) { *static_cast<std::size_t*>(index) = 0; });
    enable_sync_points(sync_points());
  });
}

}  // namespace reclaimsim::rocksdb_subject
