// The names of the properties. Each is checked in the file of its name.
#pragma once

#include <string_view>

namespace reclaimsim::om {

constexpr std::string_view kReadMatchesModel = "read-matches-model";
constexpr std::string_view kNoReferencedReclaim = "no-referenced-reclaim";
constexpr std::string_view kNoLeak = "no-leak";
constexpr std::string_view kRecovers = "recovers";
constexpr std::string_view kSettles = "settles";
constexpr std::string_view kQuotaMatches = "quota-matches";
constexpr std::string_view kChainIntact = "chain-intact";
constexpr std::string_view kExclusiveSizeMatches = "exclusive-size-matches";
constexpr std::string_view kNoStrayFiles = "no-stray-files";
constexpr std::string_view kStoredOnce = "stored-once";
constexpr std::string_view kCacheBounded = "cache-bounded";
constexpr std::string_view kIntervalsUsed = "intervals-used";
constexpr std::string_view kRequestsFit = "requests-fit";
constexpr std::string_view kNoStorageError = "no-storage-error";
constexpr std::string_view kExpect = "expect";

}  // namespace reclaimsim::om
