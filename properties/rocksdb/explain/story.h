// The words of failures and notes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/rocksdb/state/rig.h"

namespace reclaimsim::rocksdb_subject {

std::string in_words(const std::optional<std::string>& value);
std::string in_words(const model::Rows& rows);
std::string in_words(const model::Store& store);

// As in "loses a key".
std::string_view harm(const std::optional<std::string>& found,
                      const std::optional<std::string>& expected);

// As `a` in the default family, and `f/a` in another.
std::string key_in_words(std::string_view family, std::string_view key);

// Notes how the primary's files have changed since the last call.
void note_files(Rig& rig);

// Who wrote the key, and what has lately happened to the files.
std::vector<std::string> story_of_key(Rig& rig, std::string_view family, std::string_view key);

// The same for a directory that does not open: what is in it.
std::vector<std::string> story_of_directory(Rig& rig, const Disk& disk,
                                            const std::string& directory);

}  // namespace reclaimsim::rocksdb_subject
