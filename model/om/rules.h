// The choices that the design leaves open. Ours is `false` in each, and Apache Ozone's is `true`.
#pragma once

namespace reclaimsim::om::model {

struct Rules {
  // A writer is refused while a directory has its key's name.
  bool directory_shuts_out_writer = false;
  // A writer in a flat bucket may commit into a new bucket of the same name.
  bool writer_knows_bucket_by_name = false;
  // An overwrite takes the identity of the key that was there when it opened, and not at commit.
  bool identity_is_taken_at_open = false;
  bool commit_drops_tag = false;

  // An upload takes no more parts once its directory has moved or gone.
  bool upload_is_bound_to_directory = false;
  // A part that is committed to a finished upload may lose its blocks at once.
  bool late_part_is_forfeit = false;

  // A quota of 0, or below usage, is refused.
  bool low_quota_is_refused = false;
  // An allocation is refused if all of the writer's blocks would not fit.
  bool allocation_needs_room = false;
  // A part needs room for a name and not for its bytes; completing over a key needs none.
  bool upload_needs_room_for_names = false;
  // Usage is compared only where it decides an answer, and at the end.
  bool usage_is_checked_late = false;

  // A diff may also list what moved or went with its directory, or was written again as it was.
  bool diff_may_be_redundant = false;
};

inline constexpr Rules kOzoneRules = {true, true, true, true, true, true,
                                      true, true, true, true, true};

}  // namespace reclaimsim::om::model
