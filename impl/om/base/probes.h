// The rare situations that the server handles, by name, so that a test can show it reached them.
#pragma once

#include <array>
#include <string_view>

namespace reclaimsim::om::impl::probe {

constexpr std::string_view kBatchLimitReached = "batch-limit-reached";
constexpr std::string_view kBucketGone = "bucket-gone";
constexpr std::string_view kCheckpointReused = "checkpoint-reused";
constexpr std::string_view kCompactedAgain = "compacted-again";
constexpr std::string_view kCompactedFirst = "compacted-first";
constexpr std::string_view kCompactedOnPredecessor = "compacted-on-predecessor";
constexpr std::string_view kCompactionAbandoned = "compaction-abandoned";
constexpr std::string_view kCompactionWaitsForReader = "compaction-waits-for-reader";
constexpr std::string_view kCompletedOverKey = "completed-over-key";
constexpr std::string_view kDagCrossesCompaction = "dag-crosses-compaction";
constexpr std::string_view kDeepClean = "deep-clean";
constexpr std::string_view kDeepCleanPurge = "deep-clean-purge";
constexpr std::string_view kDiffByDag = "diff-by-dag";
constexpr std::string_view kDiffCompacted = "diff-compacted";
constexpr std::string_view kDiffInFull = "diff-in-full";
constexpr std::string_view kDirectoryExpanded = "directory-expanded";
constexpr std::string_view kDirectoryExpandedInSnapshot = "directory-expanded-in-snapshot";
constexpr std::string_view kDirectoryInBatches = "directory-in-batches";
constexpr std::string_view kDirectoryPurgeRejected = "directory-purge-rejected";
constexpr std::string_view kDirectoryRenamed = "directory-renamed";
constexpr std::string_view kDirectoryRetained = "directory-retained";
constexpr std::string_view kExclusiveSizePublished = "exclusive-size-published";
constexpr std::string_view kExpiredUploadGone = "expired-upload-gone";
constexpr std::string_view kFallbackDecisions = "fallback-decisions";
constexpr std::string_view kFallbackFollowsRename = "fallback-follows-rename";
constexpr std::string_view kFallbackReclaims = "fallback-reclaims";
constexpr std::string_view kFallbackRetains = "fallback-retains";
constexpr std::string_view kFallbackWaits = "fallback-waits";
constexpr std::string_view kFreeCalledOff = "free-called-off";
constexpr std::string_view kFreeFailed = "free-failed";
constexpr std::string_view kHsyncContinued = "hsync-continued";
constexpr std::string_view kHsyncKeyAbandoned = "hsync-key-abandoned";
constexpr std::string_view kHsyncKeyDeleted = "hsync-key-deleted";
constexpr std::string_view kHsyncKeyOverwritten = "hsync-key-overwritten";
constexpr std::string_view kIntervalDropped = "interval-dropped";
constexpr std::string_view kIntervalReclaims = "interval-reclaims";
constexpr std::string_view kIntervalRetains = "interval-retains";
constexpr std::string_view kLegacyContinuation = "legacy-continuation";
constexpr std::string_view kLegacyKey = "legacy-key";
constexpr std::string_view kLegacySnapshot = "legacy-snapshot";
constexpr std::string_view kLogReplayed = "log-replayed";
constexpr std::string_view kMovedToActive = "moved-to-active";
constexpr std::string_view kMovedToSnapshot = "moved-to-snapshot";
constexpr std::string_view kOpenKeyExpired = "open-key-expired";
constexpr std::string_view kOptimizedDecisions = "optimized-decisions";
constexpr std::string_view kPartOmitted = "part-omitted";
constexpr std::string_view kPartReplaced = "part-replaced";
constexpr std::string_view kPartV1 = "part-v1";
constexpr std::string_view kPartV1AfterUpgrade = "part-v1-after-upgrade";
constexpr std::string_view kPartV2 = "part-v2";
constexpr std::string_view kPurgeRejected = "purge-rejected";
constexpr std::string_view kPurgeSkipped = "purge-skipped";
constexpr std::string_view kPurgeWaitsForReader = "purge-waits-for-reader";
constexpr std::string_view kReadWaitsForSwap = "read-waits-for-swap";
constexpr std::string_view kRenameRowReclaimed = "rename-row-reclaimed";
constexpr std::string_view kRenamedAgain = "renamed-again";
constexpr std::string_view kRequestCut = "request-cut";
constexpr std::string_view kRowTrimmed = "row-trimmed";
constexpr std::string_view kSnapshotCameAndWent = "snapshot-came-and-went";
constexpr std::string_view kSnapshotEvicted = "snapshot-evicted";
constexpr std::string_view kSnapshotPurged = "snapshot-purged";
constexpr std::string_view kSpareBlocksQueued = "spare-blocks-queued";
constexpr std::string_view kSstFilesFiltered = "sst-files-filtered";
constexpr std::string_view kStrayFileRemoved = "stray-file-removed";
constexpr std::string_view kTombstoneOnlyFile = "tombstone-only-file";
constexpr std::string_view kUploadExpired = "upload-expired";

inline constexpr std::array kAll = {kBatchLimitReached,
                                    kBucketGone,
                                    kCheckpointReused,
                                    kCompactedAgain,
                                    kCompactedFirst,
                                    kCompactedOnPredecessor,
                                    kCompactionAbandoned,
                                    kCompactionWaitsForReader,
                                    kCompletedOverKey,
                                    kDagCrossesCompaction,
                                    kDeepClean,
                                    kDeepCleanPurge,
                                    kDiffByDag,
                                    kDiffCompacted,
                                    kDiffInFull,
                                    kDirectoryExpanded,
                                    kDirectoryExpandedInSnapshot,
                                    kDirectoryInBatches,
                                    kDirectoryPurgeRejected,
                                    kDirectoryRenamed,
                                    kDirectoryRetained,
                                    kExclusiveSizePublished,
                                    kExpiredUploadGone,
                                    kFallbackDecisions,
                                    kFallbackFollowsRename,
                                    kFallbackReclaims,
                                    kFallbackRetains,
                                    kFallbackWaits,
                                    kFreeCalledOff,
                                    kFreeFailed,
                                    kHsyncContinued,
                                    kHsyncKeyAbandoned,
                                    kHsyncKeyDeleted,
                                    kHsyncKeyOverwritten,
                                    kIntervalDropped,
                                    kIntervalReclaims,
                                    kIntervalRetains,
                                    kLegacyContinuation,
                                    kLegacyKey,
                                    kLegacySnapshot,
                                    kLogReplayed,
                                    kMovedToActive,
                                    kMovedToSnapshot,
                                    kOpenKeyExpired,
                                    kOptimizedDecisions,
                                    kPartOmitted,
                                    kPartReplaced,
                                    kPartV1,
                                    kPartV1AfterUpgrade,
                                    kPartV2,
                                    kPurgeRejected,
                                    kPurgeSkipped,
                                    kPurgeWaitsForReader,
                                    kReadWaitsForSwap,
                                    kRenameRowReclaimed,
                                    kRenamedAgain,
                                    kRequestCut,
                                    kRowTrimmed,
                                    kSnapshotCameAndWent,
                                    kSnapshotEvicted,
                                    kSnapshotPurged,
                                    kSpareBlocksQueued,
                                    kSstFilesFiltered,
                                    kStrayFileRemoved,
                                    kTombstoneOnlyFile,
                                    kUploadExpired};

}  // namespace reclaimsim::om::impl::probe
