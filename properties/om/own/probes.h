// The rare situations of our server that only its surroundings can see.
#pragma once

#include <array>
#include <string_view>

namespace reclaimsim::om::seen {

constexpr std::string_view kBackedUpAtCrash = "backed-up-at-crash";
constexpr std::string_view kCrashInsideCheckpoint = "crash-inside-checkpoint";
constexpr std::string_view kCrashInsideCompaction = "crash-inside-compaction";
constexpr std::string_view kCrashInsideFlush = "crash-inside-flush";
constexpr std::string_view kCrashInsideRecovery = "crash-inside-recovery";
constexpr std::string_view kDiskFull = "disk-full";
constexpr std::string_view kIoError = "io-error";
constexpr std::string_view kPowerLoss = "power-loss";
constexpr std::string_view kReclaimDuringCompaction = "reclaim-during-compaction";
constexpr std::string_view kRestored = "restored";

inline constexpr std::array kOwn = {kBackedUpAtCrash,
                                    kCrashInsideCheckpoint,
                                    kCrashInsideCompaction,
                                    kCrashInsideFlush,
                                    kCrashInsideRecovery,
                                    kDiskFull,
                                    kIoError,
                                    kPowerLoss,
                                    kReclaimDuringCompaction,
                                    kRestored};

}  // namespace reclaimsim::om::seen
