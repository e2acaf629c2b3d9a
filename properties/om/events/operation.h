// The subject's events. Each file here declares some, beside what they do and how they are drawn.
#pragma once

#include "properties/om/events/drawer.h"
#include "reclaimsim/kit/operations.h"

namespace reclaimsim::om {

enum class Topic : std::uint8_t {
  basics,
  renames,
  metadata,
  directories,
  writers,
  uploads,
  expiry,
  buckets,
  legacy,
  readers,
  diffs,
  disk_faults,
  block_faults,
  backups
};

// For an event that makes something: the one that takes it away again.
using Undo = Event (*)(const Event&);
using Operation = kit::Operation<Rig, Drawer, Undo>;

const kit::Operations<Operation>& operations();

// Returns the reply.
std::string apply_event(Rig& rig, const Event& event);
void apply_settle(Rig& rig);

// Empty if a target with these abilities can be given the event.
std::string why_impossible(const Abilities& abilities, const Event& event);

// One file each.
std::vector<Operation> bucket_operations();
std::vector<Operation> key_operations();
std::vector<Operation> writer_operations();
std::vector<Operation> upload_operations();
std::vector<Operation> read_operations();
std::vector<Operation> background_operations();
std::vector<Operation> surrounding_operations();

constexpr std::uint64_t kPartBytes = 5 * kBlockBytes;
constexpr std::uint64_t kMostBlocks = 10'000;
constexpr std::uint64_t kMostBytes = std::uint64_t{1} << 40U;
constexpr std::uint64_t kMostCount = 1'000'000;

// B/KEY
struct Path {
  explicit Path(std::string_view text)
      : bucket(text.substr(0, text.find('/'))), key(text.substr(bucket.size() + 1)) {}
  std::string bucket;
  std::string key;
};

inline std::string reply_of(const Answer& answer) { return std::string(answer.status); }

inline request::Limit limit_of(const Event& event, std::string_view option) {
  return event.options.contains(option) ? request::Limit(event.number(option, 0)) : std::nullopt;
}

}  // namespace reclaimsim::om
