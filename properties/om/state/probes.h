// The rare situations that show on any target. Our own server adds its own.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace reclaimsim::om::seen {

constexpr std::string_view kCommonPrefixListed = "common-prefix-listed";
constexpr std::string_view kEverythingDeleted = "everything-deleted";
constexpr std::string_view kFreedAgain = "freed-again";
constexpr std::string_view kKeysPaged = "keys-paged";
constexpr std::string_view kLeaseRecovered = "lease-recovered";
constexpr std::string_view kListingResumed = "listing-resumed";
constexpr std::string_view kPartsPaged = "parts-paged";
constexpr std::string_view kReaderOutlivesSnapshot = "reader-outlives-snapshot";
constexpr std::string_view kUploadsPaged = "uploads-paged";

inline constexpr std::array kAll = {kCommonPrefixListed, kEverythingDeleted,      kFreedAgain,
                                    kKeysPaged,          kLeaseRecovered,         kListingResumed,
                                    kPartsPaged,         kReaderOutlivesSnapshot, kUploadsPaged};

inline std::string refusal(std::string_view status) {
  return std::string("refused-").append(status);
}

}  // namespace reclaimsim::om::seen
